// How names inflect. The language of a text is not known, so a name takes every ending that its last letters allow.

/** A name that ends in `tail` has that changed to `change`, as `replace` does it, and then takes one of the endings. */
type Rule = readonly [tail: RegExp, change: string, endings: string];

const CONSONANT = '[^aeiouyáéíóúýäöüőűąęěůåæø]';
const rule = (tail: string, change: string, endings: string): Rule => [
  new RegExp(`(?:${tail.replaceAll('C', CONSONANT)})$`, 'iu'),
  change,
  endings,
];
/** Each letter or group before a colon becomes what is after it, where `ending` follows it at the end of the name. */
const changes = (pairs: string, ending: string, endings: string): Rule[] =>
  pairs.split(' ').map((pair) => rule(pair.split(':')[0] + ending, pair.split(':')[1], endings));

const POSSESSIVE = 'ův ova ovo ovy ově ovu ová ové ovou ovým ových ovými ovej';
const MASCULINE = `a e u em om owi ovi owie ów ami ach ů ům ech owa ową owej ${POSSESSIVE}`;

/** Polish, Czech, Slovak, and the South Slavic languages. */
const SLAVIC: readonly Rule[] = [
  rule('C', '$&', MASCULINE),
  rule('[kg]', '$&', 'iem i'),
  rule('[bfmnpswz]', '$&', 'ie'),
  rule('[bdfmnptv]', '$&', 'ě'),
  rule('[cčjřšž]', '$&', 'i'),
  rule('[aeou]y', '$&', 'a em owi ovi'),
  // The e of Marek, Pavel and Peter drops out.
  rule('(?<=C)i?e([kclłr])', '$1', `${MASCULINE} iem i`),
  ...changes('něk:ňk děk:ďk niec:ńc ień:ni ń:ni ś:si ć:ci ów:ow ór:or', '', `${MASCULINE} iem`),
  ...changes('r:rz r:ř er:rz t:ci st:ści d:dzi e?ł:l', '', 'e'),
  rule('a', '', `y i e ě ę ą u o ou om ami ach ám ách ů ům owie ów ovi ${POSSESSIVE}`),
  rule('(?<=[bfmnpswz])a', '', 'ie'),
  ...changes('k:c g:dz [gh]:z r:rz r:ř t:ci st:ści d:dzi ł:l ch:sz ch:š', 'a', 'e'),
  rule('(?<=[kg])[ia]', '', 'a ą i ie iego iemu im ich imi iej'),
  rule('(?<=s)ki', '', 'cy'),
  rule('(?<=C)a', '', 'ej'),
  rule('ja', '', 'i'),
  rule('(?<=C)[yýá]', '', 'ego emu ym ého ému ém ým ých ými á é ou ej'),
  rule('[iíey]', '$&', 'ho mu m'),
  rule('i', '$&', 'ego emu ja ju jem'),
  rule('(?<=[ic])e', '', 'i í'),
  rule('o', '', `a u em om owi ovi ${POSSESSIVE}`),
  rule('(?<=k)o', '', 'i ę ą iem'),
];

const FINNISH_CASES = 'n lle lla llä lta ltä ssa ssä sta stä ksi';
const finnish = (vowel: string): string => FINNISH_CASES.replace(/\S+/g, `${vowel}$&`);
/** Before most endings, the last k, p or t is weakened: Pekka, Pekan. */
const WEAKENED =
  'kk:k pp:p tt:t nt:nn lt:ll rt:rr nk:ng mp:mm (?<=[aeiouyäöh])t:d (?<=[aeiouyäölr])p:v (?<=[aeiouyäölr])k:';

const FINNISH: readonly Rule[] = [
  rule('[aeiouyäö]', '$&', FINNISH_CASES),
  rule('[aeiou]', '$&', 'a'),
  rule('[eiyäö]', '$&', 'ä'),
  rule('[aeiouyäö]', '$&$&', 'n'),
  rule('C', '$&', `${finnish('i')} ia iä iin`),
  rule('nen', 's', `${finnish('e')} ta tä een ten et`),
  rule('(?<=[aeiou])s', 'ks', `${finnish('e')} een`),
  rule('(?<=[aeiou])s', '$&', 'ta'),
  rule('i', '', `${finnish('e')} ea eä een`),
  ...WEAKENED.split(' ').flatMap((pair) => {
    const [strong, weak] = pair.split(':');
    return [rule(`${strong}([aeiouyäö])`, `${weak}$1`, FINNISH_CASES), rule(`${strong}i`, `${weak}e`, FINNISH_CASES)];
  }),
];

const HUNGARIAN_BACK = 'nak nál tól ról ból hoz ban ra ért ék né';
const HUNGARIAN_FRONT = 'nek nél től ről ből hez höz ben re ért ék né';

/** An ending agrees with the name's last vowel, so `Mark` takes no `et`. An i or an é goes with either sort. */
const HUNGARIAN: readonly Rule[] = [
  rule('[aáoóuúií]C+', '$&', `${HUNGARIAN_BACK} ot`),
  rule('[eéöőüű]C+', '$&', `${HUNGARIAN_FRONT} et`),
  rule('[aáoóuú]C*y|[ióúu]', '$&', `${HUNGARIAN_BACK} val ot`),
  rule('[eéöőüű]C*y|[iőű]', '$&', `${HUNGARIAN_FRONT} vel`),
  rule('[ióőúlnr]|[áéíóöőúüű].*[sjyz]', '$&', 't'),
  rule('a', 'á', `${HUNGARIAN_BACK} val t n`),
  rule('e', 'é', `${HUNGARIAN_FRONT} vel t n`),
  // The v of -val becomes the name's last consonant.
  rule('(c(?=s)|s(?=z)|z(?=s)|[glnt](?=y))(.)', '$1$1$2', 'al el'),
  rule('C', '$&$&', 'al el'),
];

const OTHER_LATIN: readonly Rule[] = [
  // The plurals and genitives of English, German and the Nordic languages
  rule('[^s]', '$&', 's'),
  rule('[sxz]|[cs]h', '$&', 'es'),
  // Lithuanian and Latvian
  rule('(?<=C)as', '', 'o ui ą u'),
  rule('(?<=C)[iy]s', '', 'io iui į iu im'),
  rule('(?<=i)us', '', 'aus ui ų umi'),
  rule('ė', '', 'ės ei ę e'),
];

const NOUN = 'а я у ю е є і ї и ы ом ем ём єм ым им ой ов ев ів ові еві єві ам ами ах ых ыми';
const ADJECTIVE = 'ого его ому ему ым им ом ем ім ая ой ей ую ою ої ій ие ые их ых ими ыми';

/** Russian, Ukrainian, Belarusian, Bulgarian and Serbian. */
const CYRILLIC: readonly Rule[] = [
  rule('[^аеёиоуыэюяіїєьй]', '$&', NOUN),
  rule('[ьй]', '', `${NOUN} ью ей`),
  rule('[ая]', '', 'ы и і ї е у ю о ой ей ёй ою ею єю ої ій ом'),
  rule('о', '', 'а у е і ом ові'),
  rule('[иыоі]й|ая|яя', '', ADJECTIVE),
  rule('[еёо]([кцл])', '$1', NOUN),
  rule('ець', 'ц', NOUN),
  rule('(?<=л)е([вц])', 'ь$1', NOUN),
  rule('(?<=[аеиоу])ец', 'йц', NOUN),
  rule('ё(..)', 'е$1', NOUN),
  rule('і([вдрн])', 'о$1', NOUN),
  ...changes('г:з к:ц х:с', 'а', 'і'),
];

const GREEK: readonly Rule[] = [
  rule('[οό][ςσ]', '', 'ου ο ε οι ων ους'),
  rule('[αάηήεέ][ςσ]', '', 'α η ε ες ου'),
  rule('[αάηήωώ]', '$&', 'ς'),
];

const SCRIPTS: readonly (readonly [lastLetter: RegExp, rules: readonly Rule[]])[] = [
  [/\p{sc=Latin}$/u, [...SLAVIC, ...FINNISH, ...HUNGARIAN, ...OTHER_LATIN]],
  [/\p{sc=Cyrillic}$/u, CYRILLIC],
  [/\p{sc=Greek}$/u, GREEK],
  [/\p{sc=Armenian}$/u, [rule('.', '$&', 'ը ն ի ին ից ով յի յին յից յով')]],
];

/** The stems of a name, each with its endings, between which are spaces. */
export function stemsOf(name: string): Map<string, string> {
  const stems = new Map<string, string>();
  for (const [tail, change, endings] of SCRIPTS.find(([lastLetter]) => lastLetter.test(name))?.[1] ?? []) {
    if (!tail.test(name)) continue;
    const stem = name.replace(tail, change);
    stems.set(stem, stems.has(stem) ? `${stems.get(stem)} ${endings}` : endings);
  }
  return stems;
}
