import { MaskpipeError } from '../../core/errors.js';

const EXPLANATIONS: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder; check the path',
  ENOTDIR: 'a part of the path is not a folder; check the path',
  EEXIST: 'a file is in the way; move it or choose another name',
  EISDIR: 'it is a folder; name a file',
  EACCES: 'permission denied; check its permissions and those of its folder',
  EPERM: 'not permitted; check who owns it',
  EROFS: 'the file system is read-only; write somewhere else',
  ENOSPC: 'the disk is full; free some space and run again',
  EDQUOT: 'the disk quota is used up; free some space and run again',
  EFBIG: 'the file would pass the size limit; raise the limit or write somewhere else',
  ELOOP: 'its symbolic links form a loop; mend them',
  ENAMETOOLONG: 'the name is too long; shorten it',
  Z_BUF_ERROR: 'the gzip data is cut short; get a whole copy',
  Z_DATA_ERROR: 'the gzip data is damaged; get a good copy',
};

/** Words an error of the system's as one line that names the file and the mend. */
export function fileError(code: 'READ_FAILED' | 'WRITE_FAILED', name: string, error: unknown): MaskpipeError {
  if (error instanceof MaskpipeError) return error;
  const { code: systemCode = '', message } = error as NodeJS.ErrnoException;
  const action = code === 'READ_FAILED' ? 'read' : 'write';
  return new MaskpipeError(code, `${name}: cannot ${action}: ${EXPLANATIONS[systemCode] ?? message}`, { cause: error });
}

export function attempt<T>(code: 'READ_FAILED' | 'WRITE_FAILED', name: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw fileError(code, name, error);
  }
}

export function isClosedPipe(error: unknown): boolean {
  const code = ((error as Error).cause as NodeJS.ErrnoException | undefined)?.code;
  return code === 'EPIPE' || code === 'ECONNRESET';
}
