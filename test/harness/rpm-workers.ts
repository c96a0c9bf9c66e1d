import { debianImage } from '../../cli/images/debian.ts';
import { provideImage } from '../../cli/images/provide.ts';
import { dockerDaemon } from './daemons.ts';
import { redHatImage } from './formats.ts';
import { dockerImage } from './images.ts';
import repositoriesScript from './repositories.sh';

/** A stand-in with the rpm and the `manager` of another release of Debian. `setup` runs /in/repositories.sh. */
export async function workerOn(suite: string, manager: string, setup: string): Promise<string> {
  const system = await debianImage('localhost/testing', suite);
  const base = `${system.reference}:${system.key}`;
  await provideImage(await dockerDaemon.builder(), { ...system, reference: base });
  const dockerfile = `FROM ${base}
    RUN apt-get update && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends \\
      build-essential createrepo-c curl ${manager} gpg gpg-agent openssl passwd rpm && rm -rf /var/lib/apt/lists/*
    RUN --mount=target=/in ${setup}`;
  return redHatImage(await dockerImage(`rpm-${suite}`, dockerfile, { 'repositories.sh': repositoriesScript }));
}
