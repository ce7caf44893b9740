// As in match/cases.js: name, dictionary lines, text, masked text, and any options.
const raw = String.raw;
const base64 = (text) => Buffer.from(text).toString('base64');
const NAME = ['Mira Vossberg'];
const TOKEN = 'Hx3pQw9rLk27Vb5nTd84Mz1yGs60Cf4uJa2eRo7i';
const variants = { variants: true };
const unchanged = (name, lines, text, options) => [name, lines, text, text, options];

export const ENCODED = [
  ['percent', ['José Ortiz'], 'q=Jos%C3%A9%20Ortiz&n=%2F', 'q=----------&n=%2F'],
  ['a form', NAME, 'q=Mira+Vossberg&a+b', 'q=-------------&a+b'],
  ['a URL in a URL', ['a@b.example'], 'u=%252Fa%2540b.example', 'u=%252F-----------'],
  ['entities', ['Müller & Voss'], '&lt;M&uuml;ller&nbsp;&#x26; Voss&gt;', '&lt;-------------&gt;'],
  ['surrogate pairs', ['a🦊b'], raw`a\ud83e\udd8ab a\u{1F98A}b a\U0001F98Ab`, '--- --- ---'],
  ['bytes', ['Müller'], raw`M\xc3\xbcller M\xfcller M\303\274ller`, '------ ------ ------'],
  ['after an escape that ends in a letter', ['Globex'], raw`\u003cGlobex`, raw`\u003c------`],
  ['as written', ['nora'], raw`C:\Users\nora`, raw`C:\Users\----`],
  ['quotes', ["O'Quill"], raw`'O''Quill' 'O'\''Quill' 'O'"'"'Quill'`, "'-------' '-------' '-------'"],
  ["Ruby's Shellwords", ['Müller 李'], raw`M\üller\ \李.`, '--------.'],
  ['a phone number in a form', [], '%28%2B44+20+7946+0958%29', '%28----------------%29', { detect: ['phone'] }],
  ['a soft line break', NAME, 'Mira Voss=\r\nberg=20', '---------=\r\n----=20'],
  ['an encoded word', ['José Ortiz'], '=?utf-8?q?Jos=C3=A9_Ortiz?=', '=?utf-8?q?----------?='],
  ['misread UTF-8', ['Müller'], 'by MÃ¼ller', 'by ------'],
  ['a closing quote after ß', ['Strau'], '„Strauß“', '„------“', { match: 'prefix' }],
  ['an escaped line break', NAME, raw`Mira\nVossberg`, raw`----\n--------`],
  ['a label keeps tags', NAME, '<b>Mira</b> Vossberg', '<b>[REDACTED]</b>', { mask: 'label' }],
  ['a short word before a tag', ['Al Voss', 'J Ames'], 'Al<br>Voss J+Ames Hal+Voss', '--<br>---- ------ Hal+Voss'],
  ['a short word inside another', ['al voss'], 'Hal<br>Voss', 'H--<br>----', { match: 'substring' }],
  ['a colour code in the word before a tag', NAME, 'Mir\x1b[ma<br>Vossberg', '---\x1b[m-<br>--------'],
  ['a cursor code before a tag', NAME, 'Mira\x1b[0 q<br>Vossberg', '----\x1b[0 q<br>--------'],
  ['a quote after an escaped line break', ['say "hi"'], raw`say\n"hi"`, raw`---\n----`],
  ['a shell quote in JSON', ["O'Quill"], raw`"'O'\"'\"'Quill'"`, `"'-------'"`],
  ['a digit after an encoded space', ['Unit 7'], 'Unit=207 status=200', '------ status=200'],
  [
    'a value that begins like an escape',
    ['David Lee', '20 Elm St'],
    'n=DAVID%20LEE&a=20%20Elm%20St',
    'n=---------&a=---------',
  ],
  ['a term before what looks like a soft break', ['José'], 'Jos%C3%A9=\nxy Jos&#233;%Ed', '----=\nxy ----%Ed'],
  ['a term that an escape seems to begin', ['Ré'], raw`x\r%C3%A9`, raw`x\--`],
  ['a key that begins like an escape', ['José'], 'Jos%C3%A9=DAY', '----=DAY'],
  [
    'a backslash that is only one',
    ['René', 'Émile'],
    raw`CORP\ren&eacute; C:\u\%C3%89mile \ren=C3=A9`,
    raw`CORP\---- C:\u\----- \----`,
  ],
  ['a percent sign that is only one', ["Ed O'Quill"], "LIKE '%Ed O''Quill%'", "LIKE '%----------%'"],
  ['a line that ends as a soft break does', ['José'], 'a=b=\nJos%C3%A9 c\\\nJos&#233;', 'a=b=\n---- c\\\n----'],
  ['terminal sequences', NAME, 'Mira\x1b(B\x1b[m Vossberg', '----\x1b(B\x1b[m---------'],
  ['spelt colours', ['db-07'], raw`\e[1mdb\033[0m-07 #033[1mdb-07`, raw`\e[1m--\033[0m--- #033[1m-----`],
  ['base64', NAME, `o: ${base64('by Mira Vossberg, ops')}`, `o: ${base64('by -------------, ops')}`],
  [
    'base64 after a colour code',
    NAME,
    `\x1b[1;32m${base64('by Mira Vossberg, ops')}`,
    `\x1b[1;32m${base64('by -------------, ops')}`,
  ],
  [
    'short base64 after a colour code',
    ['José'],
    `\x1b(B${base64('José')} \x1b[m${base64('José')}`,
    `\x1b(B${base64('-----')} \x1b[m${base64('-----')}`,
  ],
  ['base64 under a label', ['José'], base64('José'), base64('-----'), { mask: 'label' }],
  ['an allowed phrase', ['Martin', 'allow:Martin Place'], 'Martin%20Place Martin%20X', 'Martin%20Place ------%20X'],
  ['a regex', [raw`regex:id \d+`], 'id%2042&x', '-----&x'],
  ['a glob', ['glob:mül*'], 'M%C3%BCller', '------'],
  ['a fuzzy term', ['fuzzy:Müller'], 'M&uuml;ler', '-----'],
  ['a detector', [], 'to=ann&#64;example.org', 'to=---------------', { detect: 'email' }],
  unchanged('broken escapes', NAME, raw`%4 %zz &#99999999; &#; &nosuch; \u12 \ud83e \x =4 =?utf-8?q? Mira%2`),
  unchanged('decoding turned off', NAME, 'Mira%20Vossberg', { decode: false }),
];

export const SPELLINGS = [
  ['Greek capitals', ['Γιώργος'], 'ΓΙΩΡΓΟΣ', '-------'],
  ['yo', ['Семен'], 'Семён', '-----'],
  ['a comma below', ['Ştefan'], 'Ștefan', '------'],
  ['yeh, kaf and hamza', ['کریم', 'احمد'], 'كريم أحمد', '---- ----'],
  ['vowel marks and points', ['محمد', 'דוד'], 'مُحَـمَّد דָּוִד', '---- ---'],
  ['a half space', ['علی رضا'], 'علی\u200cرضا', '------'],
  ['joined prepositions', ['محمد', 'דוד', 'አበበ'], 'ومحمد לדוד የአበበ', 'و---- ל--- የ---'],
  ['a script without spaces', ['ꃅꐥ'], 'ꂷꃅꐥꋭ', 'ꂷ--ꋭ'],
  ['the spelling of the text wins', ['Семен==>1', 'Семён==>2'], 'Семён СЕМЕН', '2 1'],
  [
    'identifiers',
    ['Kestrel'],
    'getKestrelToken HTTPKestrel kestrels',
    'get-------Token HTTP------- kestrels',
    variants,
  ],
  ['forms of a name', ['Ann Voss'], 'ann.voss AnnVoss Voss, Ann avoss', '-------- ------- --------- -----', variants],
  ['separators', ['10.20.30.40'], 'ip-10-20-30-40', 'ip------------', variants],
  ['letters spelt out', ['Müller', 'Lebœuf'], 'Mueller Muller Leboeuf', '------- ------ -------', variants],
  ['regrouped digits', ['020 7946 0958'], '02079460958, 0207-946-0958', '-----------, -------------', variants],
  ['a listed term beats a variant', ['Müller==>1', 'Muller==>2'], 'Muller', '2', variants],
  unchanged('variants are asked for', ['Kestrel', 'Müller'], 'getKestrelToken Mueller'),
];

const secret = (name, value, text, masked) => [name, [{ term: value, kind: 'secret' }], text, masked];

export const SECRET_PARTS = [
  secret('lines', 'aaaaaaaa1\nbbbbbbbb2', 'w | aaaaaaaa1\nw | bbbbbbbb2', 'w | [SECRET]\nw | [SECRET]'),
  secret('long values of dotenv', 'USER=svc\nPW=Hx3pQw9r', 'svc Hx3pQw9r', 'svc [SECRET]'),
  secret('long values of JSON', '{"a": ["Hx3pQw9r"], "b": "x"}', 'x Hx3pQw9r', 'x [SECRET]'),
  secret('without its quotes', '"Hx3pQw9r"', 'Hx3pQw9r', '[SECRET]'),
  secret('no armour', `-----BEGIN KEY-----\n${TOKEN}\n-----END KEY-----`, '-----END KEY-----', '-----END KEY-----'),
  secret('wrapped', TOKEN, `${TOKEN.slice(0, 7)}\r\n${TOKEN.slice(7)}`, '[SECRET]\r\n'),
  secret('cut short', TOKEN, `${TOKEN.slice(0, 12)}… ${TOKEN.slice(0, 11)}`, `[SECRET]… ${TOKEN.slice(0, 11)}`),
  secret('hex', TOKEN, Buffer.from(TOKEN).toString('hex'), '[SECRET]'),
];
