import type Moment from 'moment-timezone';
import { lazy } from './lazy.js';

/** moment with its zones, which take a twentieth of a start to load. */
// eslint-disable-next-line @typescript-eslint/no-require-imports -- its callers cannot wait for an import()
export const moment = lazy(() => require('moment-timezone') as typeof Moment);
