import { compile } from 'maskpipe';
import pino from 'pino';

// A transport routes each record by its key "level", so keys are kept whatever the list holds.
const options = { format: 'json', fields: ['password'], keepKeys: true, mask: 'label' };
const masker = compile(['Mira Vossberg', 'Level'], options);
const targets = [
  { target: 'pino/file', level: 'info', options: { destination: 1 } },
  { target: 'pino/file', level: 'error', options: { destination: 2 } },
];

// Each record is masked whole, so nothing is held back, and it stays valid JSON.
const logger = pino({ base: null, timestamp: false, hooks: { streamWrite: masker.mask }, transport: { targets } });

logger.info({ url: '/find?q=Mira%20Vossberg', password: 'hunter2' }, 'searched');
logger.info({ body: Buffer.from('Mira Vossberg') }, 'received');
logger.warn('Mira Vossberg is locked out');
