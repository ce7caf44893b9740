import { compile } from 'maskpipe';
import pino from 'pino';

const masker = compile(['Mira Vossberg'], { format: 'json', fields: ['password'], mask: 'label' });

// Each record is masked whole, so nothing is held back, and it stays valid JSON.
const logger = pino({ base: null, timestamp: false, hooks: { streamWrite: masker.mask } });

logger.info({ url: '/find?q=Mira%20Vossberg', password: 'hunter2' }, 'searched');
logger.warn('Mira Vossberg is locked out');
