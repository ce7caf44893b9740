import { hkdfSync } from 'node:crypto';
import net from 'node:net';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readIpv4, readIpv6, writeIpv4, writeIpv6 } from '../../../src/core/pseudonym/address-text.js';
import { CryptoPan } from '../../../src/core/pseudonym/crypto-pan.js';
import { compile, createVault } from '../../../src/index.js';
import { KEY, sandbox } from '../../support/command.js';

const OPTIONS = { mask: 'pseudonym', keepShape: true, key: KEY, detect: ['ipv4', 'ipv6', 'email', 'mac'] };
const { mask } = compile([], OPTIONS);
const bitsOf = (text) => (readIpv4(text) ?? readIpv6(text)).map((byte) => byte.toString(2).padStart(8, '0')).join('');
const sharedBits = (left, right) => [...bitsOf(left)].findIndex((bit, at) => bit !== bitsOf(right)[at]);

describe('Crypto-PAn', () => {
  // The key and the IPv4 pairs are from the scheme's sample trace; the IPv6 pairs are those that its ports share.
  const key = Buffer.from('1522178d33a4cf80130a5b1649907d10d8988f837979652762574c2d2a842202', 'hex');
  const [four, six] = [new CryptoPan(key, 4), new CryptoPan(key, 16)];
  test.each([
    ['128.11.68.132', '135.242.180.132'],
    ['129.118.74.4', '134.136.186.123'],
    ['141.223.7.43', '141.167.8.160'],
    ['192.102.249.13', '252.138.62.131'],
    ['::1', '78ff:f001:9fc0:20df:8380:b1f1:704:ed'],
    ['2001:db8::1', '4401:2bc:603f:d91d:27f:ff8e:e6f1:dc1e'],
    ['2001:db8::2', '4401:2bc:603f:d91d:27f:ff8e:e6f1:dc1c'],
  ])('turns %s into %s, also once its prefix is cached', (address, expected) => {
    const [read, scheme, write] = net.isIPv4(address) ? [readIpv4, four, writeIpv4] : [readIpv6, six, writeIpv6];
    for (const bytes of [read(address), read(address)]) {
      scheme.scramble(bytes);
      expect(write(bytes, address)).toBe(expected);
    }
  });
});

test('addresses of one network share as many bits as before', () => {
  const host = fc.uint8Array({ minLength: 3, maxLength: 3 });
  fc.assert(
    fc.property(host, host, (...hosts) => {
      for (const write of [(bytes) => `10.${bytes.join('.')}`, (bytes) => `2001:db8::${bytes.join(':')}`]) {
        const pair = hosts.map(write);
        expect(sharedBits(...pair.map(mask))).toBe(sharedBits(...pair));
        expect(mask(pair[0])).not.toBe(pair[0]);
      }
    }),
    { seed: 1 },
  );
});

test('loopback, the unspecified address and netmasks stay, unless they are listed', () => {
  const text = '127.0.0.1 127.8.9.1 0.0.0.0 255.255.240.0 255.255.255.255 ::1 ::ffff:127.0.0.1 ff:ff:ff:ff:ff:ff';
  expect(mask(text)).toBe(text);
  expect(compile(['127.8.9.1'], OPTIONS).mask('127.8.9.1')).toMatch(/^\[TERM_\w{12}\]$/);
});

test('no network becomes loopback, or the same as another', () => {
  const networks = Array.from({ length: 255 }, (_, index) => mask(`${index + 1}.9.9.9`).split('.')[0]);
  expect(new Set(networks).size).toBe(255);
  expect(networks.indexOf('127')).toBe(126);
});

test('the address that the scheme turns into a netmask gets another stand-in', () => {
  const scheme = new CryptoPan(new Uint8Array(hkdfSync('sha256', KEY, '', 'maskpipe address 4', 32)), 4);
  const scrambled = (bytes) => {
    const copy = [...bytes];
    scheme.scramble(copy);
    return copy;
  };
  const [netmask, address] = [
    [255, 255, 255, 0],
    [0, 0, 0, 0],
  ];
  for (let at = 0; at < 4; at++) while (scrambled(address)[at] !== netmask[at]) address[at]++;
  expect(compile([], { ...OPTIONS, fields: 'ip' }).mask(`ip=${address.join('.')}`)).toBe(
    `ip=${scrambled(netmask).join('.')}`,
  );
});

test('an address has one stand-in however it is written', () => {
  const [four, six] = [mask('10.1.2.3'), mask('fe80::1')];
  const padded = four.replace(/\d+/g, (octet) => octet.padStart(3, '0'));
  expect(mask('ip-10-1-2-3 010.001.002.003 10.1.2.3:80 ::ffff:10.1.2.3 ::ffff:a01:203')).toBe(
    `ip-${four.replaceAll('.', '-')} ${padded} ${four}:80 ::ffff:${four} ::ffff:${four}`,
  );
  expect(mask('[FE80:0:0::1%eth0]:22')).toBe(`[${six}%eth0]:22`);
  const listed = compile(['10.1.2.3', 'Ann'], { ...OPTIONS, detect: [], fields: 'peer' });
  expect(listed.mask('10.1.2.3 peer="10.1.2.3:80" peer="[fe80::1]:22" peer="fe80::1/64"')).toBe(
    `${four} peer="${four}:80" peer="[${six}]:22" peer="${six}/64"`,
  );
  expect(listed.mask('Ann peer="fe80::1%Ann"')).toMatch(/^\[TERM_\w{12}\] peer="\[PEER_\w{12}\]"$/);
});

test('an email stays an email, with one stand-in for each domain', () => {
  const [ann, bob, other] = mask('ann@globex.com bob@GLOBEX.com ann@initech.com')
    .split(' ')
    .map((each) => each.split('@'));
  expect(ann.join('@')).toMatch(/^user-[\da-f]{12}@domain-[\da-f]{12}\.example$/);
  expect(bob[1]).toBe(ann[1]);
  expect(new Set([...ann, ...bob, ...other]).size).toBe(5);
});

test('a hardware address keeps its form and stays unicast', () => {
  expect(mask('00:1A:2B:3C:4D:5E 001a.2b3c.4d5e')).toMatch(
    /^(?!00:1A:2B)[\dA-F][048C](:[\dA-F]{2}){5} \w{4}\.\w{4}\.\w{4}$/,
  );
});

test('a credential keeps no shape', () => {
  expect(compile([], { ...OPTIONS, detect: ['credential'] }).mask('password=p4ss@word.xy')).toMatch(/^password=\[CRED/);
});

const TEXT = `10.1.2.3:80, ec2-10-1-2-3.compute.example.com 010.001.002.004 10.1.2.45.443 ?a=%2010.9.9.9 127.0.0.1
[2001:db8::1]:22 fe80::1%eth0 ::ffff:10.1.2.3 ::ffff:a01:209 <Ann@globex.com> to=bob%40globex.com 00-1A-2B-3C-4D-5E 001a.2b3c.4d5e`;

test('the vault restores them all, also byte by byte', () => {
  const vault = createVault({ key: KEY });
  const masked = compile([], { ...OPTIONS, vault }).mask(TEXT);
  expect(masked).not.toMatch(/10.1.2|db8|fe80|globex|1A-2B/i);
  expect(vault.restore(masked)).toBe(TEXT);
  const scanner = vault.scanner();
  const pieces = Array.from(Buffer.from(masked), (byte) => scanner.write(Uint8Array.of(byte)));
  expect(Buffer.concat([...pieces, scanner.end()]).toString()).toBe(TEXT);
});

test('the vault restores only whole addresses', () => {
  const vault = createVault({ key: KEY });
  const masker = compile([], { ...OPTIONS, vault });
  const standIns = Array.from({ length: 256 }, (_, host) => [mask(`10.1.2.${host}`), `10.1.2.${host}`]);
  const [standIn, address] = standIns.find(([each]) => each.endsWith('.4'));
  masker.mask(address);
  const others = `${standIn}5 1${standIn} 1.${standIn}`;
  expect(vault.restore(`${others} ${standIn}.`)).toBe(`${others} ${address}.`);
});

test('the command asks for pseudonyms', () => {
  expect(sandbox().run('--detect ipv4 --keep-shape').stderr).toContain('--keep-shape needs --mask pseudonym');
});
