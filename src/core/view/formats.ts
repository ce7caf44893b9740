// The formats in which a text may be read. Each is declared here and nowhere else.

import { Base64Fitter } from '../document/base64-fit.js';
import { DocumentFinder } from '../document/document-finder.js';
import { IniReader } from '../document/ini-reader.js';
import type { DocumentReader } from '../document/piece.js';
import { SqlReader } from '../document/sql/reader.js';
import { TomlReader } from '../document/toml-reader.js';
import { XmlReader } from '../document/xml-reader.js';
import { YamlReader } from '../document/yaml-reader.js';
import { type FinderOptions, TextFinder } from '../engine/edits.js';
import { type Engine, warnerFor } from '../engine/engine.js';
import type { Edit, EditFinder } from '../engine/finder.js';
import { option, type WarnAt } from '../errors.js';
import { FieldValues } from '../match/field-values.js';
import { encoder } from '../text/utf8.js';
import { CsvView } from './csv-view.js';
import { JsonBase64 } from './json-base64.js';
import { JsonView } from './json-view.js';
import { type View, ViewFinder } from './view.js';

export const FORMAT_NAMES = ['text', 'json', 'csv', 'yaml', 'xml', 'toml', 'ini', 'gitconfig', 'sql', 'mail'] as const;
const listed = `${FORMAT_NAMES.slice(0, -1).join(', ')} or ${FORMAT_NAMES.at(-1)}`;
export const FORMAT_HELP: string = `${listed} (default: by name, else text)`;

/** How the text is structured. */
export interface Layout {
  readonly format: (typeof FORMAT_NAMES)[number];
  readonly columns?: readonly string[];
  /** JSON keys and the header of CSV are not masked. */
  readonly keepKeys?: boolean;
  /** Of CSV. By default it is taken from the first line. */
  readonly delimiter?: string;
  /** No line may be held for the next. */
  readonly lineBuffered?: boolean;
}

type NewFinder = (engine: Engine, layout: Layout, options: FinderOptions, warn: WarnAt) => EditFinder;

interface Format {
  /** With spaces between them. */
  readonly extensions: string;
  /** The ends of well-known paths that have no such extension, likewise. */
  readonly names?: string;
  /** Where threads and shards may cut it, or why they may not. */
  readonly cuts: 'lines' | 'records' | { readonly whyNot: string };
  readonly newFinder: NewFinder;
}

/** For a format whose values are decoded and searched apart. */
const throughView =
  (newView: (engine: Engine, layout: Layout, fields: FieldValues | undefined, warn: WarnAt) => View): NewFinder =>
  (engine, layout, options, warn) => {
    const { positionOf = (offset: number): number => offset, warn: warnAt } = options;
    const fields = engine.fields && new FieldValues(engine.fields);
    const view = newView(engine, layout, fields, warn);
    const inner = new TextFinder(engine, {
      ...options,
      reading: 'values',
      matcher: fields,
      warn: warnAt && ((message, at) => warnAt(message, at === undefined ? at : view.toSource(at))),
      positionOf: (offset) => positionOf(view.toSource(offset)),
    });
    return new ViewFinder(view, inner);
  };

/** For a format that is searched as it is written. */
const asDocument =
  (Reader: new (engine: Engine, warn: WarnAt) => DocumentReader): NewFinder =>
  (engine, { format, lineBuffered }, options, warn) => {
    if (!lineBuffered) return new DocumentFinder(engine, new Reader(engine, warn), options, warn);
    const reading = `with ${option('lineBuffered')}, ${format.toUpperCase()} is read as text`;
    const warning = `${reading}, where a field may be missed; drop it, or use ${option('format', 'text')}`;
    if (engine.fields !== undefined) warn(warning);
    return new TextFinder(engine, options);
  };

/** Its fields are those of text, so nothing is missed if lines are buffered. */
const asIni = (isGit: boolean): Pick<Format, 'cuts' | 'newFinder'> => ({
  cuts: { whyNot: 'it is INI, where a name must differ from the others' },
  newFinder: (engine, { lineBuffered }, options, warn) =>
    lineBuffered || options.onlyLocates
      ? new TextFinder(engine, options)
      : new DocumentFinder(engine, new IniReader(engine, warn, isGit), options, warn),
});

export const FORMATS: Readonly<Record<Layout['format'], Format>> = {
  text: { extensions: '', cuts: 'lines', newFinder: (engine, _layout, options) => new TextFinder(engine, options) },
  json: {
    extensions: '.json .jsonl .ndjson .har .ipynb .geojson .topojson .cast .sarif .jsonld .tfstate',
    names: '.babelrc .bowerrc .jshintrc .swcrc .dockercfg .dockerconfigjson composer.lock pipfile.lock flake.lock',
    cuts: 'records',
    newFinder: throughView((engine, { keepKeys }, fields, warn) => {
      if (engine.jsonWarning !== undefined) warn(engine.jsonWarning);
      return new JsonBase64(
        new JsonView(engine.kernel, fields, keepKeys === true, warn),
        new Base64Fitter(engine, warn),
      );
    }),
  },
  csv: {
    extensions: '.csv .tsv',
    cuts: { whyNot: 'it is CSV, where a cell may hold line breaks' },
    newFinder: throughView((engine, layout, fields, warn) => {
      const find = (text: string): Edit[] =>
        new TextFinder(engine, { onlyLocates: true }).find(encoder.encode(text), true);
      return new CsvView(engine.kernel, layout, fields, (text) => find(text).length === 0, warn);
    }),
  },
  yaml: {
    extensions: '.yaml .yml .kubeconfig .cff',
    names:
      'kubeconfig .kubeconfig .kube/config kubernetes/admin.conf kubernetes/super-admin.conf kubernetes/kubelet.conf ' +
      'kubernetes/scheduler.conf kubernetes/controller-manager.conf talosconfig .talos/config chart.lock ' +
      '.clang-format .clang-tidy .clangd .condarc .gemrc .yamllint',
    cuts: { whyNot: 'it is YAML, where a line depends on those before it' },
    newFinder: asDocument(YamlReader),
  },
  xml: {
    extensions:
      '.xml .config .svg .plist .xsd .xsl .xslt .wsdl .xhtml .xaml .resx .csproj .vbproj .fsproj .vcxproj .props .targets ' +
      '.nuspec .pubxml .pom .iml .rss .atom .kml .gpx .xlf .xliff .jmx .trx .graphml .drawio .bpmn .mobileconfig .ps1xml',
    names: '.classpath .project .cproject',
    cuts: { whyNot: 'it is XML, where an element depends on those around it' },
    newFinder: asDocument(XmlReader),
  },
  toml: {
    extensions: '.toml',
    names: 'pipfile cargo.lock poetry.lock uv.lock',
    cuts: { whyNot: 'it is TOML, where a key depends on its table' },
    newFinder: (engine, layout, options, warn) =>
      // The brackets of a pseudonym that was written as text would be taken for those of a table.
      engine.restores ? new TextFinder(engine, options) : asDocument(TomlReader)(engine, layout, options, warn),
  },
  ini: {
    extensions: '.ini .cfg .cnf',
    names:
      '.aws/config .aws/credentials .editorconfig .pypirc pip.conf .pg_service.conf .hgrc .pylintrc .flake8 .coveragerc .s3cfg rclone.conf',
    ...asIni(false),
  },
  gitconfig: {
    extensions: '.gitconfig',
    names: 'gitconfig .gitconfig .gitconfig.local .git/config git/config .gitmodules .lfsconfig',
    ...asIni(true),
  },
  sql: {
    extensions: '.sql .pgsql .psql .mysql .ddl',
    cuts: { whyNot: 'it is SQL, where a value depends on its statement' },
    newFinder(engine, { lineBuffered }, options, warn): EditFinder {
      const reader = new SqlReader(engine, warn, lineBuffered);
      return new DocumentFinder(engine, reader, { ...options, adapt: (own) => reader.adapt(own) }, warn);
    },
  },
  // A file of mail is a container, and never comes here. A string or a stream of the library does.
  mail: {
    extensions: '.eml .mbox',
    cuts: { whyNot: 'it is mail, where a part depends on its header' },
    newFinder(engine, _layout, options, warn): EditFinder {
      warn('only maskFile reads mail part by part; here it is read as text, where terms may be missed');
      return new TextFinder(engine, options);
    },
  },
};

/** Why a text of this layout cannot be read from the middle; undefined if it can. */
export function whyWhole({ format }: Layout): string | undefined {
  const { cuts } = FORMATS[format];
  return typeof cuts === 'string' ? undefined : cuts.whyNot;
}

/** The finder for UTF-8 in any format. */
export const newFinder = (engine: Engine, layout: Layout, options: FinderOptions): EditFinder =>
  FORMATS[layout.format].newFinder(engine, layout, options, options.warn ?? warnerFor(engine, options.tally));
