// The names that Office and LibreOffice give by themselves. They are no one's text, and the programs rely on them.
import { wordSet } from '../../core/text/word-set.js';

const STYLE_WORDS = wordSet(`
  normal standard default heading title subtitle header footer footnote endnote caption index toc toa contents table
  tables list lists paragraph font text body char character symbol symbols characters anchor reference number numbering
  bullet bullets continue indent first line last page left right quote quotations intense subtle emphasis strong book
  hyperlink followed internet link visited no spacing grid light medium dark colorful shading accent plain block date
  closing signature salutation envelope address return annotation comment subject balloon bibliography document map
  macro message note of figures authorities web html preformatted code placeholder revision unresolved mention simple
  classic columns contemporary elegant professional theme frame graphics graphic formula drawing illustration figure
  outline notes background objects object landscape source user entry horizontal cell result percent currency comma
  good bad neutral input output calculation check linked warning explanatory total status error hatch without fill`);

const PART_WORDS = wordSet(`
  content types rels doc props app core custom xml item word document documents glossary styles style with effects
  settings web font fonts table tables numbering header footer footnotes endnotes comments comment extended extensible
  ids people theme override media image images embeddings microsoft office excel worksheet sheet power point
  presentation package chart charts colors drawing drawings vml diagrams data layout layouts quick ppt slide slides
  master masters notes handout pres view authors tags tag xl workbook worksheets chartsheets shared strings calc chain
  pivot cache definition records external link links connections query metadata threaded person persons ctrl prop
  mimetype meta inf manifest pictures object configurations accelerator current toolbar menubar popupmenu statusbar
  toolpanel progressbar floater bitmaps basic dialogs standard script dialog lc lb thumbnail thumbnails ink services
  properties`);

const FONT_FAMILY =
  /^(?:Aptos|Arial|Bahnschrift|Book Antiqua|Bookman Old Style|Calibri|Cambria|Candara|Carlito|Caladea|Century|Comic Sans|Consolas|Constantia|Corbel|Courier|DejaVu|Droid|FreeSans|StarSymbol|ＭＳ|Franklin Gothic|Garamond|Georgia|Gill Sans|Helvetica|Impact|Liberation|Lucida|Mangal|Microsoft|MS|Noto|Open|OpenSymbol|Palatino|Roboto|Segoe|SimSun|Sylfaen|Symbol|Tahoma|Times|Trebuchet|Verdana|Webdings|Wingdings|Yu|Angsana|Cordia|Malgun|Nyala|Euphemia|Kartika|Latha|Shruti|Vrinda|\+m[jn]-\w\w)(?: (?:New|Roman|Sans|Serif|Mono|Light|Black|Bold|Narrow|Display|Math|Unicode|MS|MT|UI|Neue|Gothic|Mincho|Linotype|Console|Grande|Medium|Book|Symbol|Emoji|YaHei|CJK|SC|JP|Schoolbook|ゴシック|明朝))* ?\d?$/;

const SCHEMA_ID =
  /^(?:(?:rId|id|ct|_Toc|_Ref|_Hl[kt]|OLE_LINK|_x0000_[a-z]|\0[a-z]|list)?-?\d+|R?[\da-fA-F]{8,}|\{?[\da-fA-F]{8}(?:-[\da-fA-F]{4}){3}-[\da-fA-F]{12}\}?|_GoBack|_top|local-table)$/;

const DEFAULT_LABEL =
  /^(?:(?:(?:Content|Text|Date|Footer|Header|Slide Number|Slide Image|Notes|Picture) Placeholder|(?:Vertical )?Title|Subtitle|Picture|Text ?Box|Rectangle|Chart|Table|Diagram|Group) \d{1,3}|Office(?: Theme)?|Fonts Used|Theme|Slide Titles|Title|Normal(?:\.dotm?)?)$/;

const isMadeOf = (words: ReadonlySet<string>, name: string): boolean =>
  name
    .split(/_20_|(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])|[\s_[\]()-]+|\d{1,4}(?!\d)/)
    .every((word) => word === '' || words.has(word.toLowerCase()));

/** OpenDocument's automatic styles are a few letters and a number. */
export const isBuiltInStyle = (name: string): boolean =>
  /^M?[a-zA-Z]{1,2}\d{1,4}$/.test(name) || (/^\D/.test(name) && isMadeOf(STYLE_WORDS, name));
export const isUsualPartName = (name: string): boolean =>
  /^[\da-fA-F]{16,}$/.test(name) || (/^\D/.test(name) && isMadeOf(PART_WORDS, name));
export const isCommonFont = (name: string): boolean => FONT_FAMILY.test(name.replace(/^'(.*)'$/, '$1'));
export const isSchemaId = (name: string): boolean => SCHEMA_ID.test(name);
/** Of a shape, a theme, a template, or a heading in the list of a document's contents. */
export const isDefaultLabel = (name: string): boolean => DEFAULT_LABEL.test(name);
