// A mirror fails now and then, so its download is tried again. A test never is. apt's setting is in the base image.
import { downloadRetries } from '../../cli/debian/mirror.ts';
import { run } from '../../cli/system/run.ts';

/** The variables that make npm, pip, Poetry and cargo retry. */
export const retryEnv: Record<string, string> = Object.fromEntries(
  ['npm_config_fetch_retries', 'PIP_RETRIES', 'POETRY_REQUESTS_MAX_RETRIES', 'CARGO_NET_RETRY'].map((name) => [
    name,
    String(downloadRetries),
  ]),
);

/** The same as a line of a Dockerfile. */
export const retryInstruction = `ENV ${Object.entries(retryEnv)
  .map((variable) => variable.join('='))
  .join(' ')}`;

/** The machine's `GOPROXY`, with each proxy repeated. Go has no retry, but after any error it goes on past a `|`. */
export async function retryingGoProxy(): Promise<string> {
  const proxies = (await run(['go', 'env', 'GOPROXY'])).trim();
  return proxies.replace(/https?:[^,|]+/g, (proxy) => `${proxy}|`.repeat(downloadRetries) + proxy);
}
