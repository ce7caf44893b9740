// Completions and the manual page, from the table of flags.
import { MaskpipeError } from '../core/errors.js';
import { flagsByHeading, longOf } from './add-flags.js';
import { type CommandFlag, FLAGS } from './flags.js';

const COMMANDS = 'suggest compile report merge restore';
const ROWS: readonly (CommandFlag & { long: string })[] = Array.from(FLAGS, ([name, flag]) => ({
  ...flag,
  long: longOf(name, flag),
}));

const quoted = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

function bash(): string {
  const cases = ROWS.filter(({ choices }) => choices).map(
    ({ long, choices }) => `    ${long}) words='${choices?.join(' ')}' ;;\n`,
  );
  return `_maskpipe() {
  local word=\${COMP_WORDS[COMP_CWORD]} words=
  case \${COMP_WORDS[COMP_CWORD-1]} in
${cases.join('')}    *) [[ $word == -* ]] && words='${ROWS.map(({ long }) => long).join(' ')} --help --version' ;;
  esac
  COMPREPLY=($(compgen -W "$words" -- "$word"))
  [[ $COMP_CWORD == 1 && $word != -* ]] && COMPREPLY=($(compgen -W '${COMMANDS}' -f -- "$word"))
}
complete -o default -o filenames -F _maskpipe maskpipe
`;
}

function zsh(): string {
  const specs = ROWS.flatMap(({ long, short, help, argument, choices }) => {
    const action = choices ? `(${choices.join(' ')})` : argument === 'file' || argument === 'folder' ? '_files' : '';
    const tail = `[${help.replace(/[[\]:]/g, '\\$&')}]${argument ? `:${argument}:${action}` : ''}`;
    return [long, ...(short ? [`-${short}`] : [])].map((name) => `  ${quoted(`*${name}${tail}`)} \\\n`);
  });
  return `#compdef maskpipe\n_arguments -s \\\n${specs.join('')}  '*:input:_files'\n`;
}

function fish(): string {
  const lines = ROWS.map(({ long, short, help, argument, choices }) => {
    const value = choices ? ` -x -a '${choices.join(' ')}'` : argument ? ' -r' : '';
    return `complete -c maskpipe -l ${long.slice(2)}${short ? ` -s ${short}` : ''}${value} -d ${quoted(help)}\n`;
  });
  return `complete -c maskpipe -n __fish_use_subcommand -a '${COMMANDS}'\n${lines.join('')}`;
}

export function completionFor(shell: string): string {
  const write = new Map(Object.entries({ bash, zsh, fish })).get(shell);
  if (write === undefined) throw new MaskpipeError('INVALID_OPTION', '--completion must be one of bash, zsh, fish');
  return write();
}

const roff = (text: string): string =>
  text
    .replaceAll('\\', '\\e')
    .replaceAll('-', '\\-')
    .replace(/^[.']/gm, '\\&$&')
    .replace(/[^\n -~]/g, (char) => `\\[u${char.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}]`);

/** `more` is what the help says after the flags. */
export function manualPage(description: string, more: string): string {
  const sections = flagsByHeading().map(([heading, flags]) => {
    const items = flags.map(([name, flag]) => {
      const names = `${flag.short ? `-${flag.short}, ` : ''}${longOf(name, flag)}`;
      return `.TP\n\\fB${roff(names)}\\fR${flag.argument ? ` \\fI${flag.argument}\\fR` : ''}\n${roff(flag.help)}\n`;
    });
    return `.SS ${heading}\n${items.join('')}`;
  });
  const head = `.TH MASKPIPE 1\n.SH NAME\nmaskpipe \\- ${roff(description)}\n.SH SYNOPSIS\n.B maskpipe\n[options] [inputs...]\n`;
  return `${head}.SH OPTIONS\n${sections.join('')}.SH USE\n.nf\n${roff(more.trim())}\n.fi\n`;
}
