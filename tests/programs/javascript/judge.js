// What other parsers make of JavaScript and TypeScript. It is run in a folder whose node_modules has acorn and typescript.
//
//   judge.js cases FILE       for each case of test262-parser-tests, whether acorn refuses it, or reads it as its second spelling
//   judge.js files FOLDER…    each file that node or tsc parses: its dialect, its path, and for TypeScript its counts
//   judge.js samples FILE     for each [is a module, text] of a JSON array, what node and acorn have against it
const fs = require("fs");
const path = require("path");
const vm = require("vm");
const installed = require("module").createRequire(path.resolve("index.js"));

function succeeds(action) {
    try {
        action();
        return true;
    } catch {
        return false;
    }
}

function cases(file) {
    const acorn = installed("acorn");
    const plain = (key, value) => (["start", "end", "raw"].includes(key) ? undefined : typeof value === "bigint" ? `${value}` : value);
    for (const line of fs.readFileSync(file, "utf8").split("\n").slice(1, -1)) {
        const [name, , hex, explicit = ""] = line.split("\t");
        const options = { ecmaVersion: "latest", sourceType: name.includes(".module.") ? "module" : "script" };
        const tree = (digits) => JSON.stringify(acorn.parse(Buffer.from(digits, "hex").toString(), options), plain);
        console.log(!succeeds(() => tree(hex)) ? "refused" : tree(hex) === tree(explicit) ? "same" : "other");
    }
}

// Calls, those with type arguments, arrow functions, and comparisons.
function counts(ts, tree) {
    const found = [0, 0, 0, 0];
    const visit = (node) => {
        found[0] += ts.isCallExpression(node);
        found[1] += ts.isCallExpression(node) && node.typeArguments !== undefined;
        found[2] += ts.isArrowFunction(node);
        found[3] += ts.isBinaryExpression(node) && ["<", ">", "<=", ">="].includes(ts.tokenToString(node.operatorToken.kind));
        ts.forEachChild(node, visit);
    };
    visit(tree);
    return found;
}

function files(...folders) {
    const ts = installed("typescript");
    for (const folder of folders) {
        for (const name of fs.readdirSync(folder, { recursive: true }).sort()) {
            const file = path.resolve(folder, name);
            if (!/\.([cm]?[jt]s|tsx)$/.test(name) || !fs.statSync(file).isFile()) continue;
            const text = fs.readFileSync(file, "utf8");
            if (!name.endsWith("js")) {
                const tree = ts.createSourceFile(file, text, ts.ScriptTarget.Latest);
                const dialect = name.endsWith("x") ? "tsx" : "ts";
                if (tree.parseDiagnostics.length === 0) console.log([dialect, file, counts(ts, tree).join(" ")].join("\t"));
            } else if (!name.endsWith(".mjs") && succeeds(() => vm.compileFunction(text.replace(/^#!/, "//")))) {
                console.log(`cjs\t${file}\t`);
            } else if (succeeds(() => new vm.SourceTextModule(text))) {
                console.log(`mjs\t${file}\t`);
            }
        }
    }
}

function samples(file) {
    const acorn = installed("acorn");
    const complaint = (action) => {
        try {
            action();
            return "";
        } catch (error) {
            return error.message;
        }
    };
    const verdicts = JSON.parse(fs.readFileSync(file, "utf8")).map(([isModule, text]) => [
        complaint(() => (isModule ? new vm.SourceTextModule(text) : new vm.Script(text))),
        complaint(() => acorn.parse(text, { ecmaVersion: "latest", sourceType: isModule ? "module" : "script" })),
    ]);
    console.log(JSON.stringify(verdicts));
}

({ cases, files, samples })[process.argv[2]](...process.argv.slice(3));
