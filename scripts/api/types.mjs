// Reads the contracts' TypeScript types and doc comments.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

const SOURCE = 'libs/contracts/src';
const CACHE = 'dist/.contract-types.json';
const ROOTS = ['CommandResults', 'QueryAnswers', 'EventData', 'EventEnvelope', 'Acknowledgement', 'Problem'];

/** The doc comments on the properties of an exported constant. */
function commentsOf(program, file, name) {
  const checker = program.getTypeChecker();
  const exported = checker.getSymbolAtLocation(program.getSourceFile(resolve(SOURCE, file))).exports.get(name);
  const commentOf = (symbol) => symbol.getDocumentationComment(checker).reduce((all, { text }) => all + text, '');
  const properties = checker.getTypeOfSymbol(exported).getProperties();
  return Object.fromEntries(properties.map((property) => [property.name, commentOf(property)]));
}

/** The generator takes the `-?` in `Required<T>` for a `?`, and would make every property optional. */
function requiredParser({ derefType, ObjectProperty, ObjectType }, chain) {
  const propertiesOf = (type) => [...type.getBaseTypes().map(derefType).flatMap(propertiesOf), ...type.getProperties()];
  return {
    supportsNode: (node) => node.typeName?.text === 'Required',
    createType(node, context) {
      const type = derefType(chain.createType(node.typeArguments[0], context));
      const properties = propertiesOf(type).map((one) => new ObjectProperty(one.getName(), one.getType(), true));
      return new ObjectType(`required-${type.getId()}`, [], properties, false);
    },
  };
}

async function generate(names) {
  const library = await import('ts-json-schema-generator');
  const config = {
    ...library.DEFAULT_CONFIG,
    tsconfig: resolve('scripts/api/tsconfig.json'),
    // The compiler has checked them, and the types that matter need nothing from outside the contracts.
    skipTypeCheck: true,
    encodeRefs: false,
  };
  const program = library.createProgram(config);
  const parts = [
    library.createParser(program, config, (chain) => chain.addNodeParser(requiredParser(library, chain))),
    library.createFormatter(config),
  ];
  const generator = new library.SchemaGenerator(program, ...parts, config);
  return {
    definitions: Object.assign({}, ...[...ROOTS, ...names].map((name) => generator.createSchema(name).definitions)),
    errors: commentsOf(program, 'errors.ts', 'ERROR_STATUS'),
    limits: commentsOf(program, 'values.ts', 'LIMITS'),
  };
}

/** Loading a compiler takes seconds, so the outcome is kept until a contract changes. */
export async function readTypes(names) {
  const sources = readdirSync(SOURCE, { recursive: true }).filter((path) => path.endsWith('.ts'));
  const inputs = [...sources.map((path) => join(SOURCE, path)), 'scripts/api/types.mjs', 'scripts/api/tsconfig.json'];
  const key = inputs.reduce((hash, path) => hash.update(readFileSync(path)), createHash('sha256')).digest('hex');
  const kept = existsSync(CACHE) && JSON.parse(readFileSync(CACHE, 'utf8'));
  if (kept.key === key) return kept;
  const types = { key, ...(await generate(names)) };
  writeFileSync(CACHE, JSON.stringify(types));
  return types;
}
