import { execFileSync } from 'node:child_process';

const READ = `
import email, email.policy, json, mailbox, sys
parse = lambda file: email.message_from_binary_file(file, policy=email.policy.default)
def describe(part):
    content = None if part.is_multipart() else part.get_payload(decode=True)
    text = content and content.decode(part.get_content_charset('utf-8'), 'replace').replace('\\r\\n', '\\n')
    return {
        'type': part.get_content_type(), 'charset': part.get_content_charset(), 'name': part.get_filename(),
        'fields': {name.lower(): str(value) for name, value in part.items()},
        'people': [[a.display_name, a.addr_spec] for name in ('from', 'to') for a in getattr(part[name], 'addresses', [])],
        'defects': [type(d).__name__ for each in [part, *part.values()] for d in each.defects],
        'text': text, 'hex': content and content.hex(),
    }
path = sys.argv[1]
messages = mailbox.mbox(path, parse) if path.endswith('.mbox') else [parse(open(path, 'rb'))]
json.dump([[describe(part) for part in message.walk()] for message in messages], sys.stdout, default=lambda _: '')`;

/** The parts of each message in a file, as Python's `email` reads them. */
export const readMail = (path) => JSON.parse(execFileSync('python3', ['-c', READ, path], { maxBuffer: 1e9 }));

/** A message or a part. Strings are bytes, a character for each. */
export const entity = (fields, body) => `${fields.map((field) => `${field}\n`).join('')}\n${body}`;

export const multipart = (boundary, parts, fields = [], type = 'mixed') =>
  entity(
    [...fields, `Content-Type: multipart/${type}; boundary="${boundary}"`],
    `${parts.map((part) => `--${boundary}\n${part}\n`).join('')}--${boundary}--\n`,
  );

export const base64Part = (type, bytes) =>
  entity(
    [`Content-Type: ${type}`, 'Content-Transfer-Encoding: base64'],
    `${Buffer.from(bytes).toString('base64').replace(/.{76}/g, '$&\n')}\n`,
  );

export const SEPARATOR = 'From a@example.org Tue May  5 10:00:00 2024\n';
export const bytesOf = (text) => Buffer.from(text, 'latin1');
