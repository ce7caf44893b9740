// Says how each value in a document is to be masked. All is text, unless it is known here to be something else.

import { wordSet } from '../../core/text/word-set.js';
import { CUSTOM, isSchemaUri } from './namespaces.js';
import { isDefaultLabel } from './vocabulary.js';
import { type Attribute, attributeOf, type Tag } from './xml-scanner.js';

export type Role =
  | 'text'
  /** The schema's own. */
  | 'kept'
  /** A number or a date that a user gave, which cannot hold a mask. */
  | 'typed'
  /** Syntax, in which only what is quoted is text. */
  | 'quoted'
  | 'link'
  | 'path'
  | 'field'
  | 'xpath'
  | 'reference'
  | 'drawing'
  // These are names that others refer to.
  | 'bookmark'
  | 'style'
  | 'font'
  | 'namespace'
  | 'name';

/** Keys are `element@attribute`, `@attribute`, or `element` for its text. `*` stands for any prefix. */
const ROLE_LISTS: Readonly<Partial<Record<Role, string>>> = {
  kept: `@ContentType @Extension rel:Relationship@TargetMode @mc:Ignorable @mc:ProcessContent @mc:MustUnderstand
    mc:Choice@Requires @xml:space @xml:lang @manifest:media-type @*:mime-type @office:mimetype @*:version w:lsdException@w:name
    w:compatSetting@w:name a:gd@name @fmla a:font@script @v:ext v:f@eqn @path @adj @coordsize @coordorigin
    @o:connectlocs @o:connectangles @textboxrect @fillcolor @strokecolor @wrapcoords @inset @points @o:spid @spid
    @svg:d @svg:viewBox @draw:points @draw:enhanced-path @draw:transform @draw:formula @draw:modifiers @draw:text-areas
    @draw:glue-points draw:equation@draw:name config:config-item@config:name config:config-item-set@config:name
    config:config-item-map-indexed@config:name config:config-item-map-named@config:name @form:control-implementation
    @form:property-name @chart:class @script:event-name @script:language @smil:attributeName @smil:values @smil:keyTimes
    @presentation:preset-id std:property@fmtid @draw:layer draw:layer@draw:name chart:axis@chart:name @chart:attached-axis @w:characterSet @*:num-list-format
    @number:country @fo:country a:sx@n a:sy@n std:color@std:name @*:textId @*:paraId @*:paraIdParent @*:durableId @*:anchorId @*:editId
    @w:hash @w:salt @w:hashValue @w:saltValue @w:cryptProvider @w:algorithmName a:fld@type @prLst @ax:classid
    w:lang@w:val w:themeFontLang@w:val w:docPartGallery@w:val w:activeWritingStyle@w:appName p:tav@fmla
    *:posOffset *:align *:pctWidth *:pctHeight *:pctPosHOffset *:pctPosVOffset a:tableStyleId p:attrName *:Application
    *:AppVersion *:TotalTime *:Pages *:Words *:Characters *:CharactersWithSpaces *:Lines *:Paragraphs *:Slides *:Notes
    *:HiddenSlides *:MMClips *:DocSecurity *:ScaleCrop *:LinksUpToDate *:SharedDoc *:HyperlinksChanged *:bool
    *:SourceType dc:language meta:generator meta:editing-cycles meta:editing-duration`,
  typed: `@office:value @office:date-value @office:time-value @text:date-value @w:fullDate
    *:i1 *:i2 *:i4 *:i8 *:int *:ui4 *:ui8 *:uint *:r4 *:r8 *:decimal *:filetime`,
  quoted: `@style @formatCode c:formatCode w:dateFormat@w:val`,
  link: `rel:Relationship@Target @xlink:href @href @o:href @src @*:about @*:resource`,
  path: `@PartName @manifest:full-path`,
  field: `@w:instr`,
  xpath: `@w:xpath @w:prefixMappings @xpath @prefixMappings`,
  reference: `c:f`,
  drawing: `@o:gfxdata`,
  bookmark: `w:bookmarkStart@w:name w:hyperlink@w:anchor`,
  style: `w:style@w:styleId w:pStyle@w:val w:rStyle@w:val w:tblStyle@w:val w:basedOn@w:val w:next@w:val w:link@w:val
    w:styleLink@w:val w:numStyleLink@w:val w:style@w:val w:clickAndTypeStyle@w:val w:defaultTableStyle@w:val
    @style:name @style:display-name @text:class-names @draw:class-names @draw:master-page-name
    text:sequence-decl@text:name text:sequence@text:name @text:caption-sequence-name`,
  font: `w:font@w:name w:altName@w:val @w:ascii @w:hAnsi w:rFonts@w:eastAsia w:rFonts@w:cs w:sym@w:font m:mathFont@m:val
    @typeface style:font-face@style:name @svg:font-family @fo:font-family @style:font-family-asian
    @style:font-family-complex @style:font-name @style:font-name-asian @style:font-name-complex x:name@val x:rFont@val`,
  namespace: `@xmlns @*:uri @uri @*:namespaceuri @targetNamespace @namespace rel:Relationship@Type`,
  name: `@Id @id @xml:id @text:id @draw:id @form:id @text:change-id @text:continue-list @draw:control @draw:start-shape
    @draw:end-shape @smil:targetElement @o:relid @ShapeID w:docVar@w:name std:property@name w:docPart@w:val`,
  text: `w:alias@w:val w:tag@w:val w:aliases@w:val w:docVar@w:val w:default@w:val w:listEntry@w:val w:statusText@w:val
    w:helpText@w:val w:tblCaption@w:val w:tblDescription@w:val w:lvlText@w:val w:description@w:val w:query@w:val
    w:connectString@w:val w:udl@w:val w:table@w:val w:mailSubject@w:val w:addressFieldName@w:val w:mappedName@w:val
    w:entryMacro@w:val w:exitMacro@w:val w:attr@w:val w:docPartCategory@w:val w:title@w:val p:tag@val dgm:title@val
    dgm:desc@val`,
};

const ROLES: ReadonlyMap<string, Role> = new Map(
  Object.entries(ROLE_LISTS).flatMap(([role, list]) => [...wordSet(list)].map((key) => [key, role as Role] as const)),
);

/** Attributes that hold what a user typed, even if it looks like a number or a word of the schema. */
const FREE_TEXT =
  /^(?:name|author|initials|title|descr|description|alt|tooltip|tgtFrame|text|string|label|caption|displayText|lastValue|value|userId|user|ed|url|phldrT|prompt|error|comment|refreshedBy|connection|command|string-value|current-value|key\d?|v|n)$|[a-z](?:Name|Title|Caption)$/;

/** A number with or without a unit, a colour, an id, a time, or a list of such. */
const MEASURE =
  /^(?:[-+#]?[\d.]+(?:e[-+]?\d+)?(?:%|\*|pt|cm|mm|in|inch|px|pc|pi|em|deg|f|s)?(?:[ ,;]+|$)|#?[\dA-F]{2,}$|#[\da-f]+$|\{[\dA-F-]{36}\}$|\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[-+][\d:]+)?$|P[\dYMDTHS.]+$){1,64}$/;
const PLAIN_NUMBER = /^-?\d+$/;
const TIME = /^\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[-+][\d:]+)?$/;
/** The shape of a value of an enumeration, or of a language. */
const TOKEN = /^[a-z][a-zA-Z\d]*(?:-[a-zA-Z\d]+)*$/;
/** The attributes whose values are enumerations. */
const ENUMERATED = new RegExp(
  `^(?:${[
    ...wordSet(`val t prst algn anchor wrap vert orient cap cmpd flip fill path w len idx sz u strike lang altLang bidi eastAsia
    dir hint leader pos fmt clear edit zoom show actuate family class kind method scope state op for refFor axis func arg
    ang x y gdRef[A-Za-z]+ minX maxX minY maxY l r b rig bg\\d tx\\d accent\\d hlink folHlink t\\d hyperlink followedHyperlink
    relativeFrom wrapText edGrp dropCap spelling grammar tab chapSep display offsetFrom zOrder restart concurrent
    nextAc prevAc evt delay dur spd build transition filter additive accumulate origin presetClass calcmode bwMode cstate
    conformance pane activePane operator function subtotal sort ref sqref endcap dashstyle joinstyle aspect
    connecttype insetmode hralign anchorx anchory side layer usage direction dimension members protected tooltipMode
    language country script textual treatment combineBrackets vAnchor hAnchor lnAlgn prstMaterial rotWithShape cs`),
  ].join(
    '|',
  )})$|(?:^|[a-z-])(?:[Tt]ype|[Mm]ode|[Ss]tyle|[Aa]lign|Algn|[Rr]ule|[Tt]heme|[Cc]olor|Overflow|Spec|[Ff]ormat|Fill|Class|[Pp]osition|[Oo]rder|[Ss]ource|State|Pos|-class|-at|-by|-as|-display|-scope)$`,
);
/** Values that are the schema's in any attribute that is not free text. */
const COMMON_VALUES =
  wordSet(`true false t f on off none auto default all always never left right top bottom center middle
  start end both normal page paragraph text row column rows columns solid single double horizontal vertical black white
  visible hidden collapse standard custom automatic manual long short simple embed`);
/** All of their attributes are formatting. */
const ODF_FORMATTING = /^(?:style:[a-z-]+-properties|draw:enhanced-geometry|draw:handle|anim:[a-zA-Z]+)$/;
const ODF_NAME = /^name$|-name$/;
const ODF_STYLE_NAME = /(?:style|master-page|layout)-name$/;
const ODF_CELL_RANGE = /cell-(?:range-)?address$|^cell-range$/;
const ODF_LAYOUT_PREFIXES = wordSet('style presentation chart number draw svg dr3d xlink');
const ODF_PREFIXES = wordSet(
  'text draw table style presentation form meta chart office number fo svg smil dr3d anim field',
);

/** `shaped` is kept if its value is a measure or a common word, and `enumerated` also if it is any token. */
type Rule = Role | 'shaped' | 'enumerated';

function ruleFor(tag: Tag, { name, prefix, local }: Attribute): Rule {
  if (prefix === 'xmlns' || name === 'xmlns') return 'namespace';
  if (prefix === CUSTOM || (prefix === '' && tag.prefix === CUSTOM)) return 'text';
  const listed = ROLES.get(`${tag.name}@${name}`) ?? ROLES.get(`@${name}`) ?? (prefix && ROLES.get(`@*:${local}`));
  if (listed) return listed;
  if (prefix === 'r') return 'name';
  if (ODF_STYLE_NAME.test(local)) return 'style';
  if (ODF_PREFIXES.has(prefix) && ODF_NAME.test(local)) return 'name';
  if (ODF_CELL_RANGE.test(local)) return 'reference';
  // The layout of SmartArt is a program, whose nodes refer to each other by name.
  if (tag.prefix === 'dgm' && /^(?:name|\w+Name|\w*[sS]tyleLbl)$/.test(local)) return 'name';
  if (FREE_TEXT.test(local)) return 'text';
  const isFormatting = tag.prefix === 'dgm' || prefix === 'fo' || prefix === 'smil' || ODF_FORMATTING.test(tag.name);
  if (isFormatting && !/text-(?:before|after)|char$|prefix$|suffix$|through-text$/.test(local)) return 'quoted';
  if (ODF_LAYOUT_PREFIXES.has(prefix) && !/prefix$|suffix$|text$|value$/.test(local)) return 'enumerated';
  return ENUMERATED.test(local) ? 'enumerated' : 'shaped';
}

const rules: Map<string, Map<string, Rule>> = new Map();
const MOST_CACHED = 5000;

function cachedRule(tag: Tag, attribute: Attribute): Rule {
  let ofTag = rules.get(tag.name);
  if (ofTag === undefined) {
    if (rules.size === MOST_CACHED) rules.clear();
    ofTag = new Map();
    rules.set(tag.name, ofTag);
  }
  const rule = ofTag.get(attribute.name) ?? ruleFor(tag, attribute);
  if (ofTag.size < MOST_CACHED) ofTag.set(attribute.name, rule);
  return rule;
}

const LABELLED = wordSet('cNvPr docPr theme themeFamily clrScheme fontScheme fmtScheme');

export function roleOfAttribute(tag: Tag, attribute: Attribute): Role {
  const { text } = attribute;
  if (tag.name === 'w:name' && attribute.local === 'val')
    return tag.parent?.name === 'w:style' ? 'style' : tag.parent?.name === 'w:ffData' ? 'bookmark' : 'name';
  if (attribute.name === 'name' && LABELLED.has(tag.local) && tag.prefix !== CUSTOM && isDefaultLabel(text))
    return 'kept';
  const rule = cachedRule(tag, attribute);
  if (rule === 'namespace') return isSchemaUri(text) || MEASURE.test(text) ? 'kept' : rule;
  if (rule !== 'shaped' && rule !== 'enumerated') return rule;
  if (PLAIN_NUMBER.test(text) || COMMON_VALUES.has(text) || (rule === 'enumerated' && TOKEN.test(text))) return 'kept';
  if (MEASURE.test(text) || isSchemaUri(text)) return 'kept';
  // These refer to a shape's type, and to a type of XML Schema.
  if (attribute.local === 'type' && text.startsWith('#')) return 'link';
  return attribute.local === 'type' && /^\w+:\w+$/.test(text) && attribute.prefix !== '' ? 'kept' : 'text';
}

const STAMPS = wordSet('created modified lastPrinted date creation-date print-date date-utc');

/** For a text that is in no paragraph. */
export function roleOfText(parent: Tag, text: string): Role {
  const { name, prefix, local } = parent;
  if (prefix === CUSTOM) return 'text';
  // The sizes in the list of a document's headings.
  if (local === 'i4' && parent.parent?.local === 'variant') return 'kept';
  if ((local === 'Template' || parent.parent?.local === 'variant') && isDefaultLabel(text)) return 'kept';
  const listed = ROLES.get(name) ?? ROLES.get(`*:${local}`);
  if (listed !== undefined) return listed;
  if (STAMPS.has(local) && TIME.test(text)) return 'kept';
  if (local === 'revision' && PLAIN_NUMBER.test(text)) return 'kept';
  if (name === 'c:v') return /^num/.test(parent.parent?.parent?.local ?? '') ? 'typed' : 'text';
  if (name === 'config:config-item') return /^(?:string|base64)/.test(typeOf(parent, 'config:type')) ? 'text' : 'kept';
  if (name === 'meta:user-defined')
    return /^(?:float|date|time)$/.test(typeOf(parent, 'meta:value-type')) ? 'typed' : 'text';
  if (prefix === 'xvml') return local.startsWith('Fmla') ? 'reference' : local === 'ListItem' ? 'text' : 'kept';
  // The corners of a drawing, in cells or in shares of a chart.
  if (/^(?:from|to)$/.test(parent.parent?.local ?? '') && MEASURE.test(text)) return 'kept';
  return local === 'f' && prefix === 'std' ? 'reference' : 'text';
}

const typeOf = (tag: Tag, name: string): string => attributeOf(tag, name)?.text ?? '';
