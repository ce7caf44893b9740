import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { createServer } from 'node:http';
import { pipeline } from 'node:stream';
import { compile } from 'maskpipe';

const masker = compile(['Mira Vossberg'], { mask: 'label' });

const server = createServer((_request, response) => {
  // Masks change the length, so send no Content-Length. Compress after masking, not before.
  response.setHeader('Content-Type', 'text/plain; charset=utf-8');
  pipeline(createReadStream(new URL('app.log', import.meta.url)), masker.stream(), response, (error) => {
    if (error) console.error(error.message);
  });
});

await once(server.listen(0, '127.0.0.1'), 'listening');
console.log(await (await fetch(`http://127.0.0.1:${server.address().port}/`)).text());
console.log(masker.stats().terms); // of all responses so far
server.close();
