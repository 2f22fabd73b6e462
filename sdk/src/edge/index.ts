// The build gives this entry the web's versions of the modules that have one, on any runtime.
export * from "../index";
