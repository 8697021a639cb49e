declare module '@jitl/quickjs-wasmfile-release-sync/wasm?url&inline' {
  /** The bundler gives the file as a `data:` URL in base 64. */
  const url: string;
  export default url;
}
