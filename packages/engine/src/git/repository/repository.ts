import { realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { allEnded } from '../../base/all-ended.js';
import { LoreError } from '../../base/errors.js';
import { joinPath } from '../../base/paths.js';
import { lstatIfThere } from '../../files/safe-path.js';
import type { ChangeWarning } from '../../types/change.js';
import { quoted } from './failures.js';
import { Git, gitFailure } from './git.js';
import { gitDirOf, nameOfPlace, notARepository, type Place, setupCommand } from './place.js';
import { stateFolder } from './record.js';

/** Writes wait while a commit is made, so a window that asks for a passphrase cannot stay open for long. */
const SIGNING_SECONDS = 60;

/** What git leaves while a command waits for a person, and that command. */
const UNFINISHED = {
  MERGE_HEAD: 'merge',
  'rebase-merge': 'rebase',
  'rebase-apply': 'rebase',
  CHERRY_PICK_HEAD: 'cherry-pick',
  REVERT_HEAD: 'revert',
  BISECT_LOG: 'bisect',
};

/** The branch on a remote that a local one is synced with. */
export interface Upstream {
  remote: string;
  /** It may contain a password. */
  url: string;
  branch: string;
  /** The local ref that remembers where that branch was. */
  tracking: string;
}

/** A repository in a vault. Its own paths start at its root. */
export class Repository extends Git implements Place {
  readonly folder: string;
  /** For what Lore keeps about this repository on this computer. */
  readonly stateFolder: string;

  private constructor(
    { root, folder }: Place,
    readonly gitDir: string,
    /** The same, unless this is one of several work trees. */
    readonly commonDir: string,
    readonly config: Map<string, string>,
  ) {
    super(root);
    this.folder = folder;
    this.stateFolder = stateFolder(gitDir);
  }

  static async open(place: Place): Promise<Repository> {
    const gitDir = gitDirOf(place.root);
    if (gitDir === null) throw notARepository(place);
    const git = new Git(place.root);
    const [, folders, settings] = await allEnded([
      git.checkVersion(),
      git.text(['rev-parse', '--git-common-dir', '--show-toplevel']),
      git.fields(['config', '--list', '-z']),
    ]);
    const [commonDir = '', top = ''] = folders.split('\n');
    // Git looks further up when `.git` is damaged.
    if (realpathSync.native(top) !== place.root) throw notARepository(place);
    const config = settings.map((setting): [string, string] => {
      const [key = '', ...value] = setting.split('\n');
      return [key, value.length === 0 ? 'true' : value.join('\n')];
    });
    // A setting's last value counts, but git fetches from a remote's first address.
    const addresses = config.filter(([key]) => /^remote\..+\.url$/.test(key)).reverse();
    return new Repository(place, gitDir, resolve(place.root, commonDir), new Map([...config, ...addresses]));
  }

  inVault(path: string): string {
    return joinPath(this.folder, path);
  }

  /** About a file of the repository, or about all of it for `''`. */
  warning(path: string, message: string): ChangeWarning {
    return { path: path === '' ? this.folder : this.inVault(path).toWellFormed(), line: null, message };
  }

  isOn(setting: string): boolean {
    return /^(?:true|yes|on|1)$/i.test(this.config.get(setting) ?? '');
  }

  /** The one that the branch follows; else its own name on `origin`, or on the only remote. */
  upstreamOf(local: string): Upstream | null {
    const remotes = [...this.config.keys()].flatMap((key) => /^remote\.(.+)\.url$/.exec(key)?.[1] ?? []);
    const followed = this.config.get(`branch.${local}.remote`);
    const remote = [followed, 'origin', remotes.length === 1 && remotes[0]].find(
      (name) => name && remotes.includes(name),
    );
    if (!remote) return null;
    const merged = remote === followed ? this.config.get(`branch.${local}.merge`) : undefined;
    const branch = merged?.replace(/^refs\/heads\//, '') ?? local;
    const url = this.config.get(`remote.${remote}.url`) ?? '';
    return { remote, url, branch, tracking: `refs/remotes/${remote}/${branch}` };
  }

  requireUpstreamOf(local: string): Upstream {
    const upstream = this.upstreamOf(local);
    if (!upstream)
      throw new LoreError(
        'INVALID_INPUT',
        `${nameOfPlace(this)} has no git remote. Set one with ${setupCommand(this)}.`,
      );
    // As in a private copy of a public vault, whose notes must not go to the public one.
    const pushed = this.config.get(`branch.${local}.pushremote`) ?? this.config.get('remote.pushdefault');
    if (pushed === upstream.remote || !pushed || !this.config.has(`remote.${pushed}.url`)) return upstream;
    throw new LoreError(
      'CONFLICT',
      `Git pulls from the remote ${upstream.remote} and pushes to ${pushed}, but Lore syncs with one. To use ${pushed}, run "git config branch.${local}.remote ${pushed}".`,
    );
  }

  checkNothingIsUnfinished(): void {
    const [, command] = Object.entries(UNFINISHED).find(([name]) => lstatIfThere(join(this.gitDir, name))) ?? [];
    if (command === undefined) return;
    const abort = `git ${command} ${command === 'bisect' ? 'reset' : '--abort'}`;
    throw new LoreError(
      'CONFLICT',
      `A git ${command} is under way in ${this.root}. Finish it, or run "${abort}", then sync again.`,
    );
  }

  /** Commits as the user, or as Lore where git knows nobody. It moves no branch. */
  async commit(
    tree: string,
    parents: string[],
    message: string,
    signs: boolean = this.isOn('commit.gpgsign'),
  ): Promise<string> {
    const env: Record<string, string> = {};
    for (const role of ['author', 'committer']) {
      for (const [field, fallback] of Object.entries({ name: 'Lore', email: process.env.EMAIL || 'lore@localhost' })) {
        const variable = `GIT_${role}_${field}`.toUpperCase();
        const isKnown =
          process.env[variable] || this.config.get(`${role}.${field}`) || this.config.get(`user.${field}`);
        if (!isKnown) env[variable] = fallback;
      }
    }
    const args = ['commit-tree', ...parents.flatMap((parent) => ['-p', parent]), ...(signs ? ['-S'] : []), tree];
    const made = await this.attempt(args, { input: message, env, silenceSeconds: SIGNING_SECONDS });
    if (made.status === 0) return made.stdout.toString().trim();
    if (!signs) throw gitFailure(args, made);
    throw new LoreError(
      'IO',
      `Git could not make a signed commit. Unlock your key, or run "git config commit.gpgSign false" in ${this.root}. Git says: ${quoted(made.stderr)}`,
    );
  }

  /** Fails if someone else has moved the branch from `from`. */
  async moveBranch(branch: string, from: string | null, to: string): Promise<void> {
    await this.bytes(['update-ref', '-m', 'lore git sync', `refs/heads/${branch}`, to, from ?? '']);
  }
}
