// Otherwise zod tries `new Function` once, which the content security policy refuses and reports. zod reads its
// settings from here when it loads: calling its `config` would put it in every page.
Object.assign(globalThis, { __zod_globalConfig: { jitless: true } });
