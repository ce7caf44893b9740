// The seam by which a kind of document, such as a workbook, adds to the general masking of a package.
//
// `kindOf` (kinds.ts) makes a `Kind` once for each pass over a package. Before any part is masked it may read what it likes, in
// any order: `document.package` has the parts and their relationships, and `scan` (xml-scanner.ts) gives a part's tokens.
// Then, for each XML part, `rulesFor` may take over attributes, texts, whole elements or the whole part. What it leaves
// gets the general treatment (part-masker.ts), by which every value is searched unless it is the schema's own.
//
// Search only through `PartMasker`, `document.search` and `document.names`. Then matches are counted, `--check` and
// `--preview` show them, and the second pass, which reads the result by the same rules and must find nothing, sees them.
import type { Chunks } from '../files/input.js';
import type { Output } from '../files/output.js';
import type { Names } from './names.js';
import type { Package } from './package.js';
import type { PartMasker } from './part-masker.js';
import type { Search } from './search.js';
import type { Attribute, Tag, Value } from './xml-scanner.js';

/** One pass over a package. */
export interface OfficeDocument {
  readonly package: Package;
  readonly search: Search;
  readonly names: Names;
}

export interface PartRules {
  /** Is told of each tag that is not in a taken element, before its attributes are looked at. */
  open?(tag: Tag, part: PartMasker): void;
  /** Returns true if it has dealt with the attribute, which it may do by leaving it as it is. */
  attribute?(attribute: Attribute, tag: Tag, part: PartMasker): boolean;
  /** The same for a text. */
  text?(text: Value, parent: Tag, part: PartMasker): boolean;
  /** If true, the element is gathered with its `children`, and given to `element` in place of the general treatment. */
  takes?(tag: Tag): boolean;
  /** `part.visit` gives the element, or any child of it, the general treatment after all. */
  element?(element: Tag, part: PartMasker): void;
  /** Takes over the part, which comes as UTF-8. Returns whether it changed; if not, what it wrote is not used. */
  whole?(chunks: Chunks, output: Output | undefined): Promise<boolean>;
}

export interface Kind {
  rulesFor(part: string): PartRules | undefined;
  /** Is called after the last part. Returns warnings that are not of missed terms. */
  end?(): readonly string[];
}
