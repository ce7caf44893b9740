// Binary files from the programs that write them, and the places that warnings give.
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { lacks, sandbox } from '../support/command.js';

const MASK = 'maskpipe -t Vossberg --mask label';
const core = (name) =>
  Buffer.concat([
    Buffer.from(`\x7fELF\x02\0\0\0${name}\0\0`),
    Buffer.alloc(200_000, '\xff \n', 'latin1'),
    Buffer.from(`\0${name}\0`, 'utf16le'),
  ]);

test.skipIf(lacks('javac', 'java'))('a class still runs, and images that Java wrote still open', () => {
  const source = `import java.awt.image.*; import java.io.*; import javax.imageio.*; import javax.imageio.metadata.*;
    public class A { public static void main(String[] args) throws Exception {
      System.out.println("Vossberg ${'x'.repeat(60)}");
      for (String kind : new String[] {"png", "jpeg"}) {
        File file = new File("a." + kind);
        if (file.exists()) { System.out.println(ImageIO.read(file).getWidth()); continue; }
        BufferedImage image = new BufferedImage(33, 9, BufferedImage.TYPE_INT_RGB);
        ImageWriter writer = ImageIO.getImageWritersByFormatName(kind).next();
        IIOMetadata metadata = writer.getDefaultImageMetadata(new ImageTypeSpecifier(image), null);
        IIOMetadataNode root = new IIOMetadataNode("javax_imageio_1.0"), entry = new IIOMetadataNode("TextEntry");
        entry.setAttribute("keyword", "comment"); entry.setAttribute("value", "by Vossberg"); entry.setAttribute("compression", "zip");
        root.appendChild(new IIOMetadataNode("Text")).appendChild(entry);
        if (kind.equals("jpeg")) {
          root = (IIOMetadataNode) metadata.getAsTree(metadata.getNativeMetadataFormatName());
          ((IIOMetadataNode) root.getLastChild().appendChild(new IIOMetadataNode("com"))).setAttribute("comment", "by Vossberg");
          metadata.setFromTree(root.getNodeName(), root);
        } else metadata.mergeTree(root.getNodeName(), root);
        try (var output = ImageIO.createImageOutputStream(file)) { writer.setOutput(output); writer.write(new IIOImage(image, null, metadata)); }
      } } }`;
  const files = 'A.class a.png a.jpeg';
  const run = sandbox({ 'A.java': source }).shell(
    `javac A.java && java A >/dev/null && ${MASK} --in-place ${files} && ${MASK} --check ${files} 2>/dev/null && java A`,
  );
  expect(run.stdout).toBe(`-------- ${'x'.repeat(60)}\n33\n33\n`);
  expect(run.stderr.match(/it was changed/g)).toHaveLength(3);
});

test.skipIf(lacks('gcc', 'python3'))('a program and Python bytecode still run', () => {
  const box = sandbox({
    'a.c': '#include <stdio.h>\nint main() { puts("by Vossberg"); }',
    'b.py': 'print("Vossberg")',
  });
  const compile = 'gcc a.c -o a && python3 -m compileall -qb b.py';
  expect(box.shell(`${compile} && ${MASK} --in-place a b.pyc && ./a && python3 b.pyc`).stdout).toBe(
    'by --------\n--------\n',
  );
});

test.skipIf(lacks('openssl', 'keytool'))('key stores are left out, and what is public is not', () => {
  const box = sandbox();
  const made = box.shell(`set -e; mkdir in; cd in; mkdir keys public
    openssl genpkey -algorithm RSA -out rsa; openssl genpkey -algorithm ed25519 -out ed
    openssl ecparam -name secp521r1 -genkey -noout -out ec; openssl dsaparam -genkey -noout -out dsa 1024
    for key in rsa ec ed dsa; do
      openssl pkey -in $key -outform DER -out keys/$key; openssl pkey -in $key -pubout -outform DER -out public/$key
      openssl pkcs8 -topk8 -in $key -nocrypt -outform DER -out keys/$key.8
    done
    openssl rsa -in rsa -traditional -outform DER -out keys/pkcs1; openssl rsa -in rsa -outform MSBLOB -out keys/blob
    openssl pkcs8 -topk8 -in rsa -passout pass:x -outform DER -out keys/pbes2
    openssl pkcs8 -topk8 -in rsa -v1 PBE-SHA1-3DES -passout pass:x -outform DER -out keys/pbe
    openssl req -x509 -key rsa -subj /CN=a -out crt; openssl x509 -in crt -outform DER -out public/crt
    openssl req -new -key rsa -subj /CN=a -outform DER -out public/csr
    openssl pkcs12 -export -inkey rsa -in crt -passout pass:x -out keys/p12
    for type in JKS JCEKS PKCS12; do keytool -genkeypair -keyalg EC -dname CN=a -storetype $type -keystore keys/$type -storepass secret -keypass secret; done
    rm rsa ec ed dsa crt; tar cf ../keys.tar keys`);
  expect(made.status).toBe(0);
  const run = box.run('--detect private-key in --out-dir out');
  expect([run.status, run.stderr.match(/cannot be masked/g).length]).toEqual([2, box.list('in/keys').length]);
  expect(box.shell('find out -type f | sort').stdout).toBe(
    box
      .list('in/public')
      .map((name) => `out/public/${name}\n`)
      .join(''),
  );
  expect(box.shell('maskpipe --detect all keys.tar -o out.tar; tar tf out.tar').stdout).toBe('keys/\n');
  expect(box.run('--detect all', box.bytes('in/keys/ed'))).toMatchObject({ status: 2, stdout: '' });
  expect(box.run('-t nora', box.bytes('in/keys/ed')).bytes).toEqual(box.bytes('in/keys/ed'));
});

test.each([
  `${MASK} core -j2 -o out`,
  `cat core | ${MASK} > out`,
  `gzip core && ${MASK} core.gz -o out`,
  `mkdir in && cp core in/a && cp core in/b && cp core in/c && cp core in/d && ${MASK} -j2 in --out-dir all && cp all/d out`,
  `tar cf a.tar core && ${MASK} a.tar -o b.tar && tar xOf b.tar > out`,
  `for part in 1 2; do ${MASK} --part $part/2 core; done > out`,
])('%s keeps the size of a dump', (script) => {
  const box = sandbox({ core: core('Vossberg') });
  const { stderr } = box.shell(script);
  expect(stderr).toMatch(/offset 8: this is a binary file.*it was changed/);
  expect(stderr).not.toContain('--encoding');
  expect(box.bytes('out').equals(core('--------'))).toBe(true);
});

test('a dump is checked, previewed, and under --strict left out', () => {
  const box = sandbox({ core: core('Vossberg') });
  const check = box.run('-t Vossberg --check core');
  expect([check.status, check.stdout.trim().split('\n').length]).toEqual([1, 2]);
  expect(check.stderr).toContain('would be changed');
  expect(box.run('-t Vossberg --preview core').stdout.match(/«Vossberg»/g)).toHaveLength(2);
  expect(box.run('-t Vossberg --strict core')).toMatchObject({ status: 2, stdout: '' });
});

test('restore puts a name back in a binary file', () => {
  const box = sandbox();
  const pseudonym = box.run('-t Vossberg --mask pseudonym --vault v', 'Vossberg').stdout;
  expect(box.run('restore --vault v', `\x7fELF\0${pseudonym}\0`).stdout).toBe('\x7fELF\0Vossberg\0');
});

const LINES = 'a line\n'.repeat(40_000);

test.each(
  [
    ['not valid', '\xc8\xe2', ''],
    ['not valid', '\x81 ', '--encoding gbk'],
    ['not valid', '\xc8\xe2', '--format json'],
    ['UTF-16', 'h\0e\0l\0l\0o\0!\0', ''],
    ['holds a gzip', gzipSync(LINES).toString('base64'), ''],
    ['ISO-2022', '\x1b$B;3ED\x1b(B', ''],
    ['SQL dump', 'COPY t (id, pw) FROM stdin;', '--fields pw'],
    ['no END line', '-----BEGIN PRIVATE KEY-----', '--detect private-key'],
  ].map(([kind, text, flags]) => [kind, flags, text]),
)('"%s" %s gives its first offset, once', (kind, flags, text) => {
  const box = sandbox({ log: Buffer.from(`${LINES}${text}\n`.repeat(2) + LINES, 'latin1') });
  for (const more of ['-j1 -o out', '-j2 -o out', '--check', '--strict -o out']) {
    const { stderr } = box.run(`-t nora log ${more} ${flags}`.trim());
    expect(stderr).toMatch(new RegExp(`^[^\n]*log: offset ${LINES.length}: [^\n]*${kind}[^\n]*\n$`));
  }
});

test('warnings of one kind are summed up, whatever their offsets', () => {
  const files = Array.from({ length: 25 }, (_, index) => [
    `in/${index}`,
    Buffer.from(`${' '.repeat(index)}\xe9`, 'latin1'),
  ]);
  expect(sandbox(Object.fromEntries(files)).run('-t nora in --out-dir out').stderr).toContain('5 more files');
});
