// Lists the parts of all people's names, and builds the table by which kernel/assembly/people.ts finds them.

import { type EntryList, entryAt } from '../../dictionary/entry.js';
import { figure, MOST_NAME_PARTS, MOST_PEOPLE } from '../../dictionary/limits.js';
import { usualForms, variantForms } from '../../dictionary/variants.js';
import { MaskpipeError, option, type Warn } from '../../errors.js';
import { Folder } from '../../text/folder.js';
import type { TableOptions } from '../tables.js';
import { stemsOf } from './endings.js';
import {
  CONTRACTIONS_ROOT,
  ENDS_STEM,
  ENDS_WORD,
  LINK_PART,
  LINK_STEMS,
  NAMES_ROOT,
  ONLY_JOINED,
  PART_WORDS,
  PARTICLES_ROOT,
  SEVERAL,
} from './format.js';
import { Links } from './links.js';
import { hasCapitals, lengthOf, personTest, spellingsOf, splitName, wholeFormsOf } from './names.js';

/** With an ending, a shorter name or stem is too often another word: Jan and Jane, Tom and Tome. */
const SHORTEST_INFLECTED = 4;
const SHORTEST_STEM = 3;

export interface People {
  readonly links: Links;
  /** PART_WORDS for each part. Their entries follow those of the list. */
  readonly parts: Int32Array;
  /** Of the parts that several people have, each of which is reported as a term. */
  readonly sharedCount: number;
  /** In symbols, of a part with its ending. */
  readonly longest: number;
}

/** Takes a pattern for the automaton. A name without capitals needs no more than that. */
type AddForm = (text: string, entry: number) => void;

class PeopleBuilder {
  private readonly links: Links = new Links();
  private readonly parts: number[] = [];
  private readonly partOfText: Map<string, number> = new Map();
  /** The parts that are also a whole term, to which they belong whoever else has them. */
  private readonly wholeTerms: Set<number> = new Set();
  private readonly people: Set<string> = new Set();
  private readonly allowed: Set<string> = new Set();
  private readonly endingRoots: Map<string, number> = new Map();
  private readonly folder: Folder;
  private readonly firstPart: number;
  private readonly hasVariants: boolean;
  private readonly addForm: AddForm;
  private longestName = 0;
  private longestEnding = 0;

  constructor(firstPart: number, options: TableOptions, addForm: AddForm) {
    this.folder = new Folder(options);
    this.firstPart = firstPart;
    this.hasVariants = options.variants;
    this.addForm = addForm;
    this.addWord(CONTRACTIONS_ROOT, "'t", ENDS_WORD);
  }

  /** An allowed name is spared with its endings too. Call it before `addPerson`. */
  allow(phrase: string): void {
    this.allowed.add(this.folder.foldToString(phrase));
  }

  addPerson(term: string, person: number): void {
    const folded = this.folder.foldToString(term);
    if (this.people.has(folded)) return;
    this.people.add(folded);
    const { parts, initials, particles } = splitName(term);
    const entries = parts.map((part, place) => this.addPart(part, person, place, part === term));
    if (this.people.size > MOST_PEOPLE || this.partOfText.size > MOST_NAME_PARTS) {
      const limits = `${figure(MOST_PEOPLE)} people, or ${figure(MOST_NAME_PARTS)} different names`;
      throw new MaskpipeError('LIMIT_EXCEEDED', `${option('people')} takes at most ${limits}; split the dictionary`);
    }
    for (const form of new Set(wholeFormsOf(term))) if (form !== term) this.addForm(form, person);
    for (const particle of particles) this.addWord(PARTICLES_ROOT, particle, ENDS_WORD);
    const letters = [...parts, ...initials].map((word) => (this.folder.fold(word) > 0 ? this.folder.codes[0] : 0));
    entries.forEach((entry, place) => {
      if (!hasCapitals(parts[place])) return;
      for (const other of entries) if (entry < other) this.addPair(~entry, other, person);
      for (const [index, letter] of letters.entries()) if (index !== place) this.addPair(~entry, ~letter, person);
    });
    for (const letter of letters) if (letter !== 0) this.links.codes.add(letter);
  }

  finish(): People {
    const parts = Int32Array.from(this.parts);
    let sharedCount = 0;
    for (let at = 0; at < parts.length; at += PART_WORDS) if (parts[at + 2] > 1) sharedCount++;
    return { links: this.links, parts, sharedCount, longest: this.longestName + this.longestEnding };
  }

  private addPair(first: number, second: number, person: number): void {
    const known = this.links.get(first, second);
    this.links.set(first, second, known === 0 || known === person + 1 ? person + 1 : SEVERAL);
  }

  /** Returns its entry. */
  private addPart(text: string, person: number, place: number, isWholeTerm: boolean): number {
    const folded = this.folder.foldToString(text);
    const known = this.partOfText.get(folded);
    const part = known ?? this.partOfText.size;
    const at = part * PART_WORDS;
    if (known === undefined || isWholeTerm)
      [this.parts[at], this.parts[at + 1], this.parts[at + 2]] = [person, place, 1];
    else if (!this.wholeTerms.has(part) && this.parts[at] !== person) this.parts[at + 2]++;
    if (isWholeTerm) this.wholeTerms.add(part);
    if (known === undefined) {
      this.partOfText.set(folded, part);
      const spellings = this.hasVariants ? spellingsOf(text).flatMap(variantForms) : spellingsOf(text);
      for (const spelling of new Set(spellings))
        this.addSpelling(spelling, this.firstPart + part, spelling === text, this.allowed.has(folded));
    }
    return this.firstPart + part;
  }

  private addSpelling(name: string, entry: number, isAsListed: boolean, isAllowed: boolean): void {
    const { links } = this;
    if (!hasCapitals(name)) {
      for (const form of usualForms(name)) this.addForm(form, entry);
      return;
    }
    const node = this.addWord(NAMES_ROOT, name, ENDS_WORD);
    if (isAsListed || links.get(node, LINK_PART) === 0) links.set(node, LINK_PART, entry + 1);
    const length = lengthOf(name);
    for (const [stem, endings] of length < SHORTEST_STEM ? [] : stemsOf(name)) {
      const isDoubtful = isAllowed || length < SHORTEST_INFLECTED || stem.length < SHORTEST_STEM;
      const stemNode = this.addWord(NAMES_ROOT, stem, ENDS_STEM);
      let link = LINK_STEMS;
      while (links.get(stemNode, link) !== 0) link -= 2;
      links.set(stemNode, link, entry + 1);
      links.set(stemNode, link - 1, (this.rootOfEndings(endings) << 1) | (isDoubtful ? ONLY_JOINED : 0));
    }
  }

  private rootOfEndings(endings: string): number {
    let root = this.endingRoots.get(endings);
    if (root === undefined) {
      root = this.links.newNode();
      this.endingRoots.set(endings, root);
      for (const ending of endings.split(' ')) this.addWord(root, ending, ENDS_WORD);
    }
    return root;
  }

  private addWord(root: number, word: string, flag: number): number {
    const length = this.folder.fold(word);
    if (root === NAMES_ROOT) this.longestName = Math.max(this.longestName, length);
    else this.longestEnding = Math.max(this.longestEnding, length);
    return this.links.addWord(root, this.folder.codes, length, flag);
  }
}

export function buildPeople(entries: EntryList, options: TableOptions, addForm: AddForm, warn: Warn): People {
  const builder = new PeopleBuilder(entries.length, options, addForm);
  const isPerson = personTest(entries);
  const people: number[] = [];
  for (let index = 0; index < entries.length; index++) {
    const entry = entryAt(entries, index);
    if (entry.kind === 'allow') builder.allow(entry.term);
    else if (isPerson(entry)) people.push(index);
  }
  if (people.length === 0) warn(`${option('people')} has no effect, as no term has the category "person"`);
  for (const index of people) builder.addPerson(entryAt(entries, index).term, index);
  return builder.finish();
}
