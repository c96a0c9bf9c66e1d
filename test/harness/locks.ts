import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { createServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { onTestFinished } from 'vitest';
import { onCodes } from '../../cli/system/error-codes.ts';
import { docker } from './docker.ts';
import type { BuildOptions, Engine } from './engine.ts';
import { deb, judge, type TestedFormat, vendorRepository } from './formats.ts';
import type { Project } from './project.ts';
import { metadata } from './recipes.ts';
import { serve } from './servers.ts';
import { scratchFolder } from './suite.ts';

/** Writes the lock of the options' target beside the recipe, as `tinsmith lock` would, and returns its text. */
export async function relock(sample: Project, options: BuildOptions, engine: Engine = docker): Promise<string> {
  const { out } = await engine.build(sample, { ...options, target: `lock/${options.target}` });
  const text = await readFile(`${out}/recipe.yml.lock`, 'utf8');
  await sample.write({ 'recipe.yml.lock': text });
  return text;
}

/** A vendor's apt and dnf repository on loopback, for the length of this test. */
export interface Vendor {
  address: string;
  /** `old` has `greeting` up to 1.5, and `new` up to 2.5. */
  state: 'old' | 'new';
  /** The paths that were asked for. */
  requests: string[];
  /** What to answer for a package in place of its file: a status, or other bytes. */
  instead?: number | string | undefined;
  /** The user and the password without which it answers nothing. */
  login?: string;
  /** Over HTTPS, the authority to trust. */
  certificate: string;
}

let states: Promise<string> | undefined;

async function makeStates(): Promise<string> {
  const out = await scratchFolder();
  await judge(
    deb,
    { states: { out } },
    `cp -r /srv/extra /states/new; cp -r /srv/extra /states/old; cd /states/old
    rm apt/greeting_2.5* dnf/noarch/greeting-2.5*; createrepo_c --quiet dnf; cd apt
    dpkg-scanpackages --multiversion . >Packages
    printf 'Date: %s\\nSHA256:\\n %s %s Packages\\n' "$(date -Ru -d 2020-01-01)" "$(sha256sum <Packages | cut -c 1-64)" \\
      "$(wc -c <Packages)" | gpg --clearsign --local-user key@example.org >InRelease
    chmod -R a+rwX /states`,
  );
  return out;
}

export async function serveVendor(scheme: 'http' | 'https' = 'http'): Promise<Vendor> {
  states ??= makeStates();
  const folder = await states;
  const [key, cert] = [await readFile(`${folder}/new/tls.key`), await readFile(`${folder}/new/tls.crt`, 'utf8')];
  const vendor: Vendor = { address: '', state: 'old', requests: [], certificate: cert };
  async function answer({ url = '', headers }: IncomingMessage, response: ServerResponse): Promise<unknown> {
    vendor.requests.push(url);
    if (vendor.login && headers.authorization !== `Basic ${btoa(vendor.login)}`)
      return response.writeHead(401, { 'www-authenticate': 'Basic realm="vendor"' }).end();
    const instead = /\.(deb|rpm)$/.test(url) ? vendor.instead : undefined;
    const body = instead ?? (await readFile(`${folder}/${vendor.state}${url}`).catch(onCodes(['ENOENT'], 404)));
    return typeof body === 'number' ? response.writeHead(body).end() : response.end(body);
  }
  if (scheme === 'http') return Object.assign(vendor, { address: await serve(answer) });
  const server = createServer({ key, cert }, answer).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return Object.assign(vendor, { address: `https://127.0.0.1:${(server.address() as AddressInfo).port}` });
}

/** A package of the file `seen`, which has the version of the build dependency. */
export async function greetingRecipe(tested: TestedFormat, address: string): Promise<string> {
  return `${metadata}dependencies:
  build:
    greeting:
${await vendorRepository(tested, 'build', 'key.asc', address)}build:
  steps: [{command: "cat /usr/share/greeting >seen"}]
artifacts: {data_dirs: {seen: }}
`;
}
