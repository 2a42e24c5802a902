async (a, { b = 1 }) => await a?.[b] ?? `none ${ { c } } left`;
async(a, b);
