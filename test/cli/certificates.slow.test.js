import { describe, expect, test } from 'vitest';
import { compile } from '../../src/index.js';
import { lacks, sandbox } from '../support/command.js';
import { scanInChunks } from '../support/maskers.js';

const MAKE = `
  make="openssl req -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -subj /CN=a -outform DER"
  names=IP:10.0.3.7,DNS:a.example,IP:2001:db8::7,IP:192.0.2.1
  $make -x509 -addext subjectAltName=critical,$names -addext 'nameConstraints=permitted;IP:10.9.0.0/255.255.0.0' -out cert
  $make -addext subjectAltName=$names -out request
  openssl x509 -inform DER -in cert -out pem
  openssl crl2pkcs7 -nocrl -certfile pem -outform DER -out chain`;
const [FOUR, SIX, NETWORK] = ['10.0.3.7', '2001:DB8:0:0:0:0:0:7', '10.9.0.0'];

describe.skipIf(lacks('openssl'))('the addresses of a certificate in DER', () => {
  function made() {
    const box = sandbox({ allowed: '2001:db8::7\n' });
    box.shell(MAKE);
    return box;
  }

  test.each([
    ['-t 10.0.3.7', [SIX, NETWORK]],
    ['-t 2001:db8::7', [FOUR, NETWORK]],
    [`-t ${SIX}`, [FOUR, NETWORK]],
    ['-t 2001:0db8:0000:0000:0000:0000:0000:0007', [FOUR, NETWORK]],
    ['-t 10.0.3.70', [FOUR, SIX, NETWORK]],
    ['--detect ipv4,ipv6', []],
    ['--detect ipv4,ipv6 --allow allowed', [SIX]],
  ])('%s leaves %j', (flags, left) => {
    const box = made();
    box.run(`${flags} cert -o out`);
    const { stdout } = box.shell('openssl x509 -inform DER -in out -noout -text');
    expect(stdout).toContain('DNS:a.example');
    expect([FOUR, SIX, NETWORK].filter((address) => stdout.includes(address))).toEqual(left);
    expect(box.run(`${flags} --check out`).status).toBe(0);
  });

  test.each([
    ['request', 'req -text'],
    ['chain', 'pkcs7 -print_certs -text'],
  ])('are masked in a %s', (file, reader) => {
    const box = made();
    box.run(`-t 10.0.3.7 ${file} -o out`);
    expect(box.shell(`openssl ${reader} -inform DER -in out -noout`).stdout).toContain('45.45.45.45, DNS:a.example');
  });

  test('are masked and counted alike in any chunks, far into a file', () => {
    const cert = made().bytes('cert');
    const bytes = Buffer.concat([Buffer.from('\x7fELF'), Buffer.alloc(5000, 1), cert, cert]);
    const masker = compile(['10.0.3.7', '2001:db8::7'], { onWarning() {} });
    const whole = scanInChunks(masker, bytes);
    expect(whole.stats.replacements).toBe(4);
    for (const size of [1, 13]) expect(scanInChunks(masker, bytes, [size]).output).toEqual(whole.output);
  });
});
