/** Go's own release, which Debian's go command downloads from the module proxy and checks in the checksum database. */
import { formatPlatform, type State } from '../../llb/index.ts';
import { fail, setting } from '../../spec/index.ts';
import { blaming } from '../exec/failures.ts';
import { produce, program } from '../exec/program.ts';
import type { Build } from '../model/build.ts';
import { readText } from '../model/host.ts';
import goScript from './go.sh';
import { lentTools } from './lent.ts';
import type { Named } from './named.ts';
import { GO_RELEASES } from './table.ts';

/** Holds the folder `toolchain`. */
export async function downloadGo(build: Build, { wanted, at }: Named): Promise<State> {
  const { host, platform, options } = build;
  const tools = await lentTools(build, platform, 'go', ['ca-certificates', 'golang-go']);
  const proxy = setting(options.args, 'GOMOD_PROXY');
  const download = (release: string, hash = ''): State =>
    produce(build, tools, program('go.sh', goScript), [release, hash], {
      name: `download Go ${release}`,
      online: true,
      env: proxy ? { GOPROXY: proxy } : {},
      at: [at],
      failures: blaming(at, {
        unreachable: `Go ${release} cannot be downloaded, as shown above: check the version, and pass --network=host, TINSMITH_GOMOD_PROXY or --secret id=ca-certificates,src=FILE if the network needs one`,
        is_debians: `Go ${release} is the one that Debian has, which downloads only others: name another release`,
        mismatch: `Go ${release} does not have the hash in ${host.pins?.file}: find out why before you refresh the lock`,
      }),
    });
  const newest = (): string =>
    wanted.split('.').length > 2
      ? wanted
      : (GO_RELEASES[wanted] ?? fail(`Tinsmith knows no release of Go ${wanted}: name one, as in "${wanted}.0"`, at));
  const pinned = await host.pins?.pin(
    { kind: 'toolchain', name: `go ${wanted} ${formatPlatform(platform)}`, at },
    async () => `${newest()},${(await readText(host, download(newest()), 'hash')).trim()}`,
  );
  const [release = newest(), hash] = pinned?.split(',') ?? [];
  return download(release, hash);
}
