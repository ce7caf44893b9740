import type { Kind, OfficeDocument } from './kind.js';
import { excelKind } from './sheets/excel.js';
import { openKind } from './sheets/open.js';

export async function kindOf(document: OfficeDocument): Promise<Kind | undefined> {
  const { package: parts } = document;
  if (parts.format === 'odf') return /\.spreadsheet/.test(parts.typeOf('/')) ? openKind(document) : undefined;
  const main = parts.mainPart ?? '';
  return /spreadsheetml|ms-excel/.test(parts.typeOf(main)) || /^xl\//i.test(main) ? excelKind(document) : undefined;
}
