// What playground/build puts into the bundle.

declare const MOTLY_VERSION: string;

declare module "*.md" {
  const text: string;
  export default text;
}
