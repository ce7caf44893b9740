// Terraform's marks in a plan or a state that is an object.
import { type Branch, isTellingKey, marksIn, verdictsOf } from '../match/fields/terraform.js';

interface Property {
  readonly text: string;
  readonly owner: object;
  readonly key: string;
}

/** A plan's variables are marked far below its `configuration`. */
const isTerraform = (keys: readonly string[]): boolean =>
  keys.some(isTellingKey) || (keys.includes('variables') && keys.includes('configuration'));

export class ObjectMarks {
  /** For each object of the plans that have been read: the verdicts on its properties. */
  private readonly verdicts: Map<object, Map<string, boolean> | undefined> = new Map();

  /** It must be asked about an object before those within it. */
  verdictsOn(value: object, keys: readonly string[]): ReadonlyMap<string, boolean> | undefined {
    if (!this.verdicts.has(value) && isTerraform(keys)) this.read(value);
    return this.verdicts.get(value);
  }

  /** No getter is called, as getters can make a tree without end. */
  private read(plan: object): void {
    const { verdicts } = this;
    const branches = new Map<object, Branch>([[plan, new Map()]]);
    for (const [owner, branch] of branches) {
      verdicts.set(owner, verdicts.get(owner));
      for (const key of ArrayBuffer.isView(owner) ? [] : Object.keys(owner)) {
        const item: unknown = Object.getOwnPropertyDescriptor(owner, key)?.value;
        if (typeof item === 'object' && item !== null) {
          if (!branches.has(item)) branches.set(item, new Map());
          branch.set(key, branches.get(item) as Branch);
        } else if (typeof item !== 'function') branch.set(key, { text: String(item), owner, key } as Property);
      }
    }
    for (const [{ owner, key }, verdict] of verdictsOf(marksIn<Property>(branches.values())))
      verdicts.set(owner, (verdicts.get(owner) ?? new Map()).set(key, verdict));
  }
}
