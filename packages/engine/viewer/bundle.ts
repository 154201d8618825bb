import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Options } from 'tsup';

type Plugin = NonNullable<Options['esbuildPlugins']>[number];

const VIEWER = 'packages/engine/viewer';

function noticeOf(folder: string): string {
  const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Record<string, string>;
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  if (!licence) throw new Error(`${name} is bundled into the graph page, but has no licence file.`);
  return `${name} ${version}\n\n${readFileSync(join(folder, licence), 'utf8').trim()}`;
}

function noticesFor(inputs: string[]): string {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  return ['This page includes the following software.', ...[...folders].sort().map(noticeOf)].join('\n\n\n');
}

/** A build step: bundles the graph page for browsers, and hands it to the engine as the strings of `viewer-bundle.js`. */
export const viewerBundle: Plugin = {
  name: 'viewer-bundle',
  setup(build) {
    build.onResolve({ filter: /\/viewer-bundle\.js$/ }, () => ({ path: 'viewer-bundle', namespace: 'viewer' }));
    build.onLoad({ filter: /./, namespace: 'viewer' }, async () => {
      const { outputFiles, metafile } = await build.esbuild.build({
        entryPoints: [`${VIEWER}/main.ts`, `${VIEWER}/style.css`],
        outdir: 'unused',
        write: false,
        bundle: true,
        minify: true,
        metafile: true,
        target: 'es2022',
      });
      const output = (extension: string): string =>
        outputFiles.find(({ path }) => path.endsWith(extension))?.text ?? '';
      const inputs = Object.keys(metafile.inputs);
      const parts = {
        script: output('.js'),
        style: output('.css'),
        body: readFileSync(`${VIEWER}/body.html`, 'utf8').trim(),
        notices: noticesFor(inputs),
      };
      return { contents: JSON.stringify(parts), loader: 'json', watchFiles: [...inputs, `${VIEWER}/body.html`] };
    });
  },
};
