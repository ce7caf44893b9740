// A Cloudflare Worker that answers with the body of each request, masked.
import { compile } from 'maskpipe';

let masker;

export default {
  fetch(request, env) {
    // Bindings come with the first request, so the masker is built then, and kept.
    masker ??= compile(env.NAMES.split('\n'), { mask: 'pseudonym', key: env.MASKPIPE_KEY, detect: 'email' });
    return new Response(request.body?.pipeThrough(masker.webStream()));
  },
};
