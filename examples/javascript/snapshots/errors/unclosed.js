const name = "box;
const text = `one ${ two
