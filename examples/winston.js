import { compile } from 'maskpipe';
import winston from 'winston';

const { format, transports } = winston;
const masker = compile(['Mira Vossberg'], { fields: ['password'], keepKeys: true, mask: 'label' });
const masked = format((info) => masker.maskValue(info));

const logger = winston.createLogger({
  format: format.combine(format.errors({ stack: true }), masked(), format.json()),
  transports: [new transports.Console()],
});

class Session {
  #owner = 'Mira Vossberg';
  id = 7;
  toJSON() {
    return { id: this.id, owner: this.#owner };
  }
}

logger.info('resumed', { session: new Session() });
logger.info('signed in', { user: { name: 'Mira Vossberg', password: 'hunter2' } });
logger.error(new Error('no account for Mira Vossberg'));
