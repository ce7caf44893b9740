/** What compressed data says beside its content: a gzip member's header, or a skippable frame of zstd. */
export interface Label {
  /** The name that the file had before it was compressed. */
  readonly name?: Buffer;
  readonly comment?: Buffer;
  readonly time?: number;
  /** Bytes that only their writer understands. */
  readonly extra?: Buffer;
}

export type OnLabel = (label: Label) => void;

/** The labels of one input. They turn up as it is read, the first before anyone can listen. */
export class Labels {
  private readonly early: Label[] = [];
  private listener: OnLabel | undefined;

  readonly add: OnLabel = (label) => (this.listener === undefined ? void this.early.push(label) : this.listener(label));

  /** Has every label masked, those to come too, and returns the first, which is the only one that an output keeps. */
  maskWith(mask: (label: Label) => Label): Label | undefined {
    this.listener = mask;
    return this.early.splice(0).map(mask)[0];
  }

  ignore(): undefined {
    this.maskWith((label) => label);
  }
}
