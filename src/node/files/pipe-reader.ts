import { Socket, type SocketConstructorOpts } from 'node:net';

const READ_BYTES = 256 * 1024;

/** Reads a pipe into one buffer, which it lends. A stream's new buffer for each read costs nearly as much as masking it. */
export class PipeReader implements AsyncIterable<Uint8Array> {
  private readonly socket: Socket;
  private readonly buffer: Buffer = Buffer.allocUnsafeSlow(READ_BYTES);
  /** The bytes that wait in the buffer. The socket is paused until they are taken. */
  private length = 0;
  private wake: () => void = (): void => {};

  constructor(fd: number) {
    const callback = (length: number): boolean => {
      this.length = length;
      this.wake();
      return false;
    };
    this.socket = new Socket({
      fd,
      writable: false,
      onread: { buffer: this.buffer, callback },
    } as SocketConstructorOpts);
    for (const event of ['error', 'close']) this.socket.on(event, () => this.wake());
  }

  async *[Symbol.asyncIterator](): AsyncIterator<Uint8Array> {
    const { socket } = this;
    while (this.length > 0 || !socket.destroyed) {
      if (this.length === 0) {
        await new Promise<void>((resolve) => {
          this.wake = resolve;
          socket.resume();
        });
      }
      const chunk = this.buffer.subarray(0, this.length);
      this.length = 0;
      if (chunk.length > 0) yield chunk;
    }
    if (!socket.readableEnded) throw socket.errored ?? new Error('the pipe was closed before its end');
  }

  destroy(): void {
    this.socket.destroy();
  }
}
