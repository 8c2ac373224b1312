// `npm run new-plugin -- NAME`: the template of `spindrift new-plugin`, as a workspace that the root package bundles.
/** @import { Tree } from '@nx/devkit' */

/** The repository has its own of these. Its conformance test covers every plugin. */
const NOT_NEEDED = ['.gitignore', 'vitest.config.mjs', 'write-version.mjs', 'test/conformance.test.ts'];

/** @type {(record: Record<string, string>) => Record<string, string>} */
const sorted = (record) => Object.fromEntries(Object.entries(record).sort(([a], [b]) => (a < b ? -1 : 1)));

/** @type {(tree: Tree, options: { name: string }) => Promise<() => void>} */
module.exports = async function plugin(tree, { name }) {
  const { formatFiles, readJson, writeJson } = await import('@nx/devkit');
  const { execSync } = await import('node:child_process');
  // eslint-disable-next-line @nx/enforce-module-boundaries -- the template is shared, but is no public export
  const { templateFiles } = await import('../../packages/cli/dist/template.js');

  const files = templateFiles(name);
  const [folder, packageName] = [`packages/plugins/${name}`, `@spindrift/${name}`];
  if (
    [folder, `packages/${name}`, `packages/kits/${name}`, `tools/${name}`].some((path) =>
      tree.exists(`${path}/package.json`),
    )
  )
    throw new Error(`there is already a package ${packageName}`);
  for (const [path, text] of Object.entries(files)) {
    if (path.startsWith('examples/')) tree.write(path.replace('/', `/${name}/`), text);
    else if (!NOT_NEEDED.includes(path)) tree.write(`${folder}/${path}`, text);
  }
  const sample = tree.read('tools/generator/case.json', 'utf8') ?? '';
  tree.write(`${folder}/test/cases/schottky.json`, sample.replace('__name__', name));

  const root = readJson(tree, 'package.json');
  const range = `^${root.version}`;
  const { description, type, engines, exports, spindrift, peerDependencies } = JSON.parse(files['package.json']);
  const dependencies = Object.entries(peerDependencies).map(([peer, wanted]) => [
    peer,
    wanted === '*' ? range : wanted,
  ]);
  writeJson(tree, `${folder}/package.json`, {
    ...{ name: packageName, version: root.version, description, license: root.license, type, engines, exports },
    files: ['dist', '!dist/.tsbuildinfo'],
    spindrift,
    scripts: { build: 'node ../../../tools/write-version.mjs && tsc && node ../../../tools/join-modules.mjs' },
    dependencies: Object.fromEntries(dependencies),
    nx: { tags: ['layer:plugin'] },
  });
  writeJson(tree, `${folder}/tsconfig.json`, { extends: '../../../tsconfig.base.json' });
  tree.write(
    `${folder}/README.md`,
    files['README.md']
      .replace(/^npm .*\n/gm, '')
      .replace(/^After a change.*\n\n/m, '')
      .replaceAll('examples/', `examples/${name}/`),
  );

  writeJson(tree, 'package.json', {
    ...root,
    dependencies: sorted({ ...root.dependencies, [packageName]: range }),
    bundleDependencies: [...root.bundleDependencies, packageName].sort(),
  });
  const identifier = name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
  const solvers = tree.read('src/solvers.ts', 'utf8');
  tree.write('src/solvers.ts', `${solvers}export { default as ${identifier} } from '${packageName}';\n`);
  tree.write(`.changeset/${name}.md`, `---\n'${packageName}': minor\n'spindrift': minor\n---\n\n${description}.\n`);
  await formatFiles(tree);

  // The install links the new workspace, and builds it.
  return () =>
    void execSync(`npm install --loglevel=error && node tools/api.mjs ${name} spindrift`, {
      cwd: tree.root,
      stdio: 'inherit',
    });
};
