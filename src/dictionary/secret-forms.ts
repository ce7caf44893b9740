// The ways in which common encoders write a secret. Hex digits are given in both cases for case-sensitive runs.
import { encoder } from '../text/utf8.js';

/** Shorter base64 would match unrelated text. */
const SHORTEST_BASE64 = 4;

const hex = (code: number, digits: number): string => code.toString(16).padStart(digits, '0');
const inBothCases = (write: (digits: typeof hex) => string): string[] => [
  write(hex),
  write((code: number, digits: number): string => hex(code, digits).toUpperCase()),
];

function base64(bytes: readonly number[]): string {
  return btoa(bytes.map((byte) => String.fromCharCode(byte)).join(''));
}

/** At each of three alignments: the characters that the secret alone decides, and the form that ends with it. */
function base64Forms(secret: string): string[] {
  const bytes = [...encoder.encode(secret)];
  const forms = [0, 1, 2].flatMap((lead) => {
    const encoded = base64([...Array<number>(lead).fill(0), ...bytes]);
    const start = Math.ceil((lead * 8) / 6);
    const certain = encoded.slice(start, Math.floor(((lead + bytes.length) * 8) / 6));
    return certain.length < SHORTEST_BASE64
      ? []
      : [certain, encoded.slice(start), encoded.slice(start).replace(/=+$/, '')];
  });
  return forms.flatMap((form) => [
    form,
    form.replaceAll('+', '-').replaceAll('/', '_'),
    form.replaceAll('/', '\\/'),
    form.replaceAll('+', '%2B').replaceAll('/', '%2F').replaceAll('=', '%3D'),
  ]);
}

// Beside letters and digits, what each family of encoders leaves as it is.
const PERCENT_SAFE: readonly string[] = [
  '', // every mark
  '-_.', // PHP urlencode
  '-_.~', // RFC 3986, Python quote_plus, Go QueryEscape, curl
  '-_.~/', // Python quote
  '-_.*', // HTML forms, Java
  '-_.!*()', // .NET
  "-_.!~*'()", // encodeURIComponent
  "-_.!~*'();/?:@&=+$,#", // encodeURI
  "-_.!~*'()$&+,", // the user and password of a URL
  '-_.~$&+=:@', // Go PathEscape
];

function percentForms(secret: string): string[] {
  const bytes = [...encoder.encode(secret)];
  return PERCENT_SAFE.flatMap((safe) =>
    inBothCases((digits) =>
      bytes
        .map((byte) => {
          const char = String.fromCharCode(byte);
          return /[a-z0-9]/i.test(char) || safe.includes(char) ? char : `%${digits(byte, 2)}`;
        })
        .join(''),
    ).flatMap((form) => [form, form.replaceAll('%20', '+')]),
  );
}

// What each family of encoders writes as \uXXXX, beyond what JSON demands.
const JSON_ESCAPED: readonly RegExp[] = [
  /[\u2028\u2029]/g,
  /[^ -~]/g, // Python, PHP
  /[<>&\u2028\u2029]/g, // Go, Rails
  /[<>&='\u2028\u2029]/g, // Gson
  /\\"|[<>&'+`]|[^ -~]/g, // .NET
];

function jsonForms(secret: string): string[] {
  const plain = JSON.stringify(secret).slice(1, -1);
  const escaped = JSON_ESCAPED.flatMap((pattern) =>
    inBothCases((digits) => plain.replace(pattern, (found) => `\\u${digits(found.charCodeAt(found.length - 1), 4)}`)),
  );
  // The last is JSON inside a JSON string.
  return [plain, ...escaped, JSON.stringify(plain).slice(1, -1)].flatMap((form) => [form, form.replaceAll('/', '\\/')]);
}

function htmlForms(secret: string): string[] {
  const text = secret.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  const quoted = ['"', '&quot;', '&#34;'].flatMap((quote) =>
    ["'", '&#39;', '&#039;', '&#x27;', '&apos;'].map((apostrophe) =>
      text.replaceAll('"', quote).replaceAll("'", apostrophe),
    ),
  );
  const numeric = (form: string, pattern: RegExp): string[] => [
    form.replace(pattern, (char) => `&#${char.codePointAt(0)};`),
    ...inBothCases((digits) => form.replace(pattern, (char) => `&#x${digits(char.codePointAt(0) as number, 1)};`)),
  ];
  return [
    ...quoted.flatMap((form) => [form, form.replaceAll('/', '&#x2F;'), ...numeric(form, /[\u0080-\u{10ffff}]/gu)]),
    ...numeric(secret, /[&<>"']/g),
  ];
}

/** Each encoded form once, without the secret itself. */
export function encodedForms(secret: string): string[] {
  const lineEnds = [secret, secret.replace(/\r?\n/g, '\n'), secret.replace(/\r?\n/g, '\r\n')];
  const forms = new Set<string>();
  for (const spelling of new Set(lineEnds)) {
    for (const write of [base64Forms, percentForms, jsonForms, htmlForms])
      for (const form of write(spelling)) forms.add(form);
  }
  forms.delete(secret);
  return [...forms];
}
