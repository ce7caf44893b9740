// MASKPIPE_BENCH_MAIL_MB sets the size of the mailbox.
import fs from 'node:fs';
import { COMMAND, race, ratio, runCommand, runMeasured, table, writeRepeated } from './measure.js';
import { dataFile, WORKLOADS } from './workloads.js';

const MEGABYTES = Number(process.env.MASKPIPE_BENCH_MAIL_MB ?? 1000);

/** Python writes the messages: plain, with HTML, in a code page, and one in ten with an attachment. */
const WRITE = `
import email.message, email.utils, mailbox, random, sys
text = open(sys.argv[1], errors='replace').read(4_000_000)
words = [word for word in text[:200_000].split() if word.isalpha()]
random.seed(1)
def passage(least, most):
    start = random.randrange(len(text) - most)
    return text[start:start + random.randint(least, most)]
def person():
    first, last = random.sample(words, 2)
    return email.utils.formataddr((f'{first} {last}'.title(), f'user{random.randrange(999)}@example.org'))
box = mailbox.mbox(sys.argv[2])
for number in range(1000):
    message = email.message.EmailMessage()
    for hop in range(3):
        message['Received'] = f'from mx{hop}.example.org by mail.example.net with ESMTPS id {random.getrandbits(48):x}; Tue, 5 Mar 2024 10:00:0{hop} +0000'
    message['From'], message['To'] = person(), f'{person()}, {person()}'
    message['Subject'] = ' '.join(random.sample(words, 6)) + (' – Grüße' if number % 5 == 0 else '')
    message['Date'] = 'Tue, 05 Mar 2024 10:00:00 +0000'
    message['Message-ID'] = f'<{random.getrandbits(64):x}@example.org>'
    body = passage(500, 6000)
    if number % 10 == 3: message.set_content('Привет\\n' + body.encode('ascii', 'ignore').decode(), charset='koi8-r', cte='base64')
    else: message.set_content(body)
    if number % 2 == 0: message.add_alternative('<p>' + body.replace('\\n\\n', '</p><p>') + '</p>', subtype='html', cte='quoted-printable')
    if number % 10 == 0: message.add_attachment(passage(10_000, 100_000).encode(), 'application', 'octet-stream', filename='notes.txt')
    box.add(message)
box.close()`;

/** It masks nothing, and has the quicker of its two policies. */
const COPY = `
import email.generator, mailbox, sys
with open(sys.argv[2], 'wb') as output:
    for message in mailbox.mbox(sys.argv[1]):
        for part in message.walk(): part.get_payload(decode=True)
        email.generator.BytesGenerator(output).flatten(message, unixfrom=True)`;

export async function mail() {
  const row = table('A mailbox', 'MB', 'maskpipe MB/s', 'Peak MB', "Python's email MB/s", '× Python');
  const { text, terms } = WORKLOADS.names();
  const [sample, output] = [dataFile('sample.mbox'), dataFile('out.mbox')];
  fs.rmSync(sample, { force: true });
  runCommand(['python3', '-c', WRITE, dataFile('mail-text.txt', text.subarray(0, 4e6)), sample]);
  const messages = fs.readFileSync(sample);
  const size = messages.length * Math.ceil((MEGABYTES * 1e6) / messages.length);
  const input = writeRepeated('in.mbox', messages, size);
  let megabytes = 0;
  const ours = () => {
    fs.rmSync(output, { force: true });
    const run = runMeasured([...COMMAND, '-d', dataFile('terms.txt', terms.join('\n')), input, '-o', output]);
    megabytes = Math.max(megabytes, run.megabytes);
    return run.seconds / size;
  };
  const theirs = () => runCommand(['python3', '-c', COPY, sample, output]) / messages.length;
  const times = await race({ ours, theirs }, 1);
  const rateOf = (seconds) => (1e-6 / seconds).toFixed(1);
  row(Math.round(size / 1e6), rateOf(times.ours), megabytes, rateOf(times.theirs), ratio(times.ours, times.theirs, 5));
  for (const file of [input, output]) fs.rmSync(file);
}
