/** The gateway process: what the frontend image does when it is started without arguments. */
import { exitWith } from './exit.ts';
import { serve } from './serve.ts';

exitWith(serve(process.env).then(() => 0));
