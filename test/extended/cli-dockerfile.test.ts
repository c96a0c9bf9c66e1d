import { existsSync } from 'node:fs';
import { readFile, realpath } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { frontendImage } from '../../cli/images/frontend.ts';
import { buildImage } from '../../cli/images/provide.ts';
import { installedFile } from '../../cli/installation.ts';
import { run } from '../../cli/system/run.ts';
import { dockerDaemon } from '../harness/daemons.ts';
import { docker, example, frontend, project } from '../harness/index.ts';
import { retryInstruction } from '../harness/retries.ts';

const id = frontend.split(':')[1];
const nodeImage = `localhost/node-stand-in:${id}`;
const builder = await dockerDaemon.builder();
const build = (...args) =>
  run([...builder.buildx, 'build', '--progress=plain', '--network=host', ...args], { env: builder.env });

// In place of the official image: Debian with this machine's Node.js, reaching npm's registry as this machine does.
beforeAll(async () => {
  const setting = async (name) => (await run(['npm', 'config', 'get', name])).trim();
  const caFile = [await setting('cafile'), process.env.NODE_EXTRA_CA_CERTS].find((path) => path && existsSync(path));
  const npm = await realpath((await run(['sh', '-c', 'command -v npm'])).trim());
  const context = await project({
    'ca.pem': caFile ? await readFile(caFile) : '',
    Dockerfile: `FROM debian:bookworm
      COPY --from=bin node /usr/local/bin/
      COPY --from=npm / /usr/local/lib/node_modules/npm
      COPY ca.pem /
      ${retryInstruction}
      RUN ln -s ../lib/node_modules/npm/bin/npm-cli.js /usr/local/bin/npm
      ENV NODE_EXTRA_CA_CERTS=/ca.pem npm_config_registry=${await setting('registry')} npm_config_audit=false`,
  });
  await build(
    `--build-context=bin=${dirname(process.execPath)}`,
    `--build-context=npm=${join(npm, '../..')}`,
    '-t',
    nodeImage,
    context.dir,
  );
});

async function targetsBy(image) {
  const { dir } = await example('hello');
  return build(`--build-arg=BUILDKIT_SYNTAX=${image}`, '--call=targets', '-f', join(dir, 'recipe.yml'), dir);
}

test('the root Dockerfile builds a working frontend from source', async () => {
  const tag = `localhost/from-source:${id}`;
  await build(`--build-arg=NODE_IMAGE=${nodeImage}`, '-t', tag, installedFile('.'));
  expect(await targetsBy(tag)).toContain('bookworm/deb');

  const config = (image) => docker.cli(['image', 'inspect', '--format={{json .Config}}', image]);
  expect(await config(tag)).toEqual(await config(frontend));
});

test("where this machine's Node.js does not suit the engine, the command takes the node image's", async () => {
  const tag = `localhost/foreign:${id}`;
  const image = await frontendImage({ ...builder, native: false });
  expect(image.reference).not.toBe(frontend);
  await buildImage(builder, image, ['--network=host', `--build-arg=NODE_IMAGE=${nodeImage}`, '-t', tag]);
  expect(await targetsBy(tag)).toContain('bookworm/deb');
});
