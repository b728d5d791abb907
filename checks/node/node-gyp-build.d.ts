// The package ships no types.
declare module "node-gyp-build" {
  function load(packageFolder: string): { language: unknown };
  export = load;
}
