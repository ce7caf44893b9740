import { crc32, inflateRawSync } from 'node:zlib';

/** A ZIP with these members, stored. */
export function zipOf(members) {
  const [locals, records] = [[], []];
  let offset = 0;
  for (const [path, content] of Object.entries(members)) {
    const [name, data] = [Buffer.from(path), Buffer.from(content)];
    const shared = Buffer.alloc(26);
    shared.writeUInt16LE(20, 0);
    shared.writeUInt16LE(0x21, 8);
    for (const [index, word] of [crc32(data), data.length, data.length, name.length].entries())
      shared.writeUInt32LE(word, 10 + 4 * index);
    const place = Buffer.alloc(14);
    place.writeUInt32LE(offset, 10);
    locals.push(Buffer.from('PK\x03\x04'), shared, name, data);
    records.push(Buffer.from('PK\x01\x02\x14\0'), shared, place, name);
    offset += 30 + name.length + data.length;
  }
  const [directory, end] = [Buffer.concat(records), Buffer.alloc(22)];
  end.write('PK\x05\x06');
  for (const at of [8, 10]) end.writeUInt16LE(Object.keys(members).length, at);
  end.writeUInt32LE(directory.length, 12);
  end.writeUInt32LE(offset, 16);
  return Buffer.concat([...locals, directory, end]);
}

/** The members of a ZIP, in the order of its directory. */
export function membersOf(zip) {
  const members = {};
  for (let at = zip.readUInt32LE(zip.length - 6); zip.readUInt32LE(at) === 0x02014b50; ) {
    const [name, extra, comment] = [28, 30, 32].map((field) => zip.readUInt16LE(at + field));
    const local = zip.readUInt32LE(at + 42);
    const start = local + 30 + zip.readUInt16LE(local + 26) + zip.readUInt16LE(local + 28);
    const data = zip.subarray(start, start + zip.readUInt32LE(at + 20));
    members[zip.toString('utf8', at + 46, at + 46 + name)] = zip[at + 10] === 0 ? data : inflateRawSync(data);
    at += 46 + name + extra + comment;
  }
  return members;
}

const SCHEMAS = 'http://schemas.openxmlformats.org';
export const W = `xmlns:w="${SCHEMAS}/wordprocessingml/2006/main" xmlns:r="${SCHEMAS}/officeDocument/2006/relationships"`;

export const relationships = (...list) =>
  `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${list
    .map(
      ([kind, target], index) =>
        `<Relationship Id="rId${index + 1}" Type="${SCHEMAS}/officeDocument/2006/relationships/${kind}" Target="${target}"${
          target.includes(':') ? ' TargetMode="External"' : ''
        }/>`,
    )
    .join('')}</Relationships>`;

export const docxOf = (body, others = {}) =>
  zipOf({
    '[Content_Types].xml': `<Types xmlns="${SCHEMAS}/package/2006/content-types"><Default Extension="xml" ContentType="application/xml"/><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Override PartName="/word/document.xml" ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml"/></Types>`,
    '_rels/.rels': relationships(['officeDocument', 'word/document.xml']),
    'word/document.xml': `<w:document ${W}><w:body>${body}</w:body></w:document>`,
    ...others,
  });

const odf = (...names) =>
  names.map((name) => `xmlns:${name}="urn:oasis:names:tc:opendocument:xmlns:${name}:1.0"`).join(' ');

export const odtOf = (body, entries = '', others = {}) =>
  zipOf({
    mimetype: 'application/vnd.oasis.opendocument.text',
    'META-INF/manifest.xml': `<manifest:manifest ${odf('manifest')}>${entries}</manifest:manifest>`,
    'content.xml': `<office:document-content ${odf('office', 'text')} xmlns:xlink="http://www.w3.org/1999/xlink"><office:body>${body}</office:body></office:document-content>`,
    ...others,
  });

export const run = (text) => `<w:r><w:t>${text}</w:t></w:r>`;
export const paragraph = (...texts) =>
  `<w:p>${texts.map((text) => (text[0] === '<' ? text : run(text))).join('')}</w:p>`;
export const deleted = (text) => `<w:del><w:r><w:delText>${text}</w:delText></w:r></w:del>`;
export const inserted = (text) => `<w:ins>${run(text)}</w:ins>`;
