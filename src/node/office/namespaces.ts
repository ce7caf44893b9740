// Gives each namespace of the schemas one prefix, whatever a file calls it, and whether it is Strict or not.

/** Of the schemas' namespaces that need no prefix of their own here. */
const STANDARD = 'std';
/** Of any other namespace, or none. Nothing in it is the schema's own. */
export const CUSTOM = 'custom';

const SCHEMA_URI =
  /^(?:https?:\/\/(?:schemas\.(?:openxmlformats\.org|microsoft\.com|libreoffice\.org)|purl\.(?:oclc\.)?org|www\.w3\.org|(?:www\.)?openoffice\.org|docs\.oasis-open\.org|sun\.com)\/|urn:(?:schemas-microsoft-com|microsoft\.com|oasis:names|org:documentfoundation|openoffice)[:/])\S*$/;
const OOXML_URI = /^http:\/\/(?:schemas\.openxmlformats\.org|purl\.oclc\.org\/ooxml)\/(.*)$/;
const ODF_URI = /^(?:urn:oasis:names:tc:opendocument:xmlns:|http:\/\/openoffice\.org\/200[01]\/)([a-z\d]+)/;

const PREFIXES: ReadonlyMap<string, string> = new Map([
  ['wordprocessingml/main', 'w'],
  ['spreadsheetml/main', 'x'],
  ['presentationml/main', 'p'],
  ['drawingml/main', 'a'],
  ['drawingml/chart', 'c'],
  ['drawingml/diagram', 'dgm'],
  ['officeDocument/math', 'm'],
  ['officeDocument/relationships', 'r'],
  ['package/relationships', 'rel'],
  ['package/content-types', 'ct'],
  ['markup-compatibility', 'mc'],
  ['urn:schemas-microsoft-com:vml', 'v'],
  ['urn:schemas-microsoft-com:office:office', 'o'],
  ['urn:schemas-microsoft-com:office:excel', 'xvml'],
  ['http://www.w3.org/1999/xlink', 'xlink'],
  ['http://www.w3.org/1998/Math/MathML', 'math'],
  ['http://purl.org/dc/elements/1.1/', 'dc'],
  ['drawing', 'draw'],
  ['xsl', 'fo'],
  ['datastyle', 'number'],
]);

export const isSchemaUri = (text: string): boolean => SCHEMA_URI.test(text);

/** OpenDocument's namespaces keep their usual prefixes: `text`, `table`, `office`, `style` and so on. */
export function prefixOf(uri: string): string {
  if (!isSchemaUri(uri)) return CUSTOM;
  const odf = ODF_URI.exec(uri)?.[1];
  return PREFIXES.get(odf ?? OOXML_URI.exec(uri)?.[1].replace('/2006', '') ?? uri) ?? odf ?? STANDARD;
}
