// The real engine against the rule for who holds a permission, written out as plainly as it can be.
import fc from 'fast-check';
import { useGalley } from '#test/kit/galley';

const galley = await useGalley();

const SITE_ROLES = ['Editor', 'Reader'];
const ROLES = ['Anonymous', 'Authenticated', 'Owner', ...SITE_ROLES, 'Guest'];
const WORKING = ['create', 'edit', 'move', 'delete', 'publish', 'administer'];
const EIGHT = ['view', 'read', ...WORKING];
const ASKED = ['view', 'read', 'edit', 'custom'];
const COVERS = {
  page: (depth) => depth === 0,
  children: (depth) => depth === 1,
  pageAndChildren: (depth) => depth <= 1,
  descendants: (depth) => depth >= 1,
  pageAndDescendants: () => true,
};
const PEOPLE = [
  { id: null, groups: [], roles: [] },
  { id: 'ann', groups: [], roles: [] },
  { id: 'bob', groups: ['staff'], roles: ['Reader'] },
  { id: 'cy', groups: ['board'], roles: ['Editor', 'Owner'] },
];

const some = (values) => fc.subarray(values, { maxLength: Math.min(3, values.length) });
const rarely = fc.nat(5).map((n) => n === 0);
const direct = ['user:ann', 'user:bob', 'group:staff', 'ownerGroup'];
const permissionGrant = fc.record({
  to: fc.constantFrom(...direct, ...ROLES.map((role) => `role:${role}`)),
  permissions: some([...ASKED, 'publish']),
});
const roleGrant = fc.record({ to: fc.constantFrom(...direct), roles: some(['Editor', 'Guest']) });
const anyGrant = fc.oneof(permissionGrant, permissionGrant, roleGrant);
const scoped = fc.tuple(anyGrant, fc.constantFrom(...Object.keys(COVERS))).map(([one, scope]) => ({ ...one, scope }));
const setting = fc.record({ roles: some(ROLES), acquire: fc.boolean() });
const state = fc.record({
  permissions: fc.record(Object.fromEntries(ASKED.map((name) => [name, setting])), { requiredKeys: [] }),
  groupRoles: fc.record({ board: some(['Reader', 'Guest']) }, { requiredKeys: [] }),
});
const worlds = fc.record({
  grants: fc.array(anyGrant, { minLength: 2, maxLength: 6 }),
  chain: fc.array(
    fc.record({
      kind: fc.constantFrom('ordinary', 'subtractive'),
      permissions: some(ASKED),
      states: fc.record({ a: state, b: state }),
    }),
    { maxLength: 3 },
  ),
  nodes: fc.array(
    fc.record({
      stepsBack: fc.nat(2),
      isRecord: rarely,
      cuts: rarely,
      owner: fc.constantFrom('ann', 'bob', null),
      group: fc.constantFrom('staff', 'board', null),
      grants: fc.array(scoped, { maxLength: 3 }),
      moves: fc.array(fc.record({ workflow: fc.nat(2), to: fc.constantFrom('a', 'b') }), { maxLength: 3 }),
    }),
    { minLength: 3, maxLength: 7 },
  ),
});

/** Makes a tree of the drawn nodes. `entered` lists a node's workflows in the order in which it entered their states. */
function treeOf({ chain, nodes }) {
  const tree = [];
  for (const [index, drawn] of nodes.entries()) {
    const parent = tree.filter(({ isRecord }) => !isRecord).at(-1 - drawn.stepsBack);
    const isRecord = drawn.isRecord && !!parent;
    const moves = drawn.moves.filter(({ workflow }) => workflow < chain.length);
    let entered = chain.map((_, workflow) => ({ workflow, to: 'a' }));
    for (const move of moves) entered = [...entered.filter(({ workflow }) => workflow !== move.workflow), move];
    tree.push({
      ...drawn,
      id: `n${index}`,
      parent,
      isRecord,
      moves,
      entered,
      ...(isRecord && { grants: [], cuts: false }),
    });
  }
  return tree;
}

function referenceFor({ grants: siteGrants, chain }) {
  const grantsOf = (grants, P) =>
    grants
      .filter(({ permissions = [] }) => permissions.some((one) => one === P || (P === 'view' && EIGHT.includes(one))))
      .map(({ to }) => to);
  const covering = (node, depth) => node.grants.filter(({ scope }) => COVERS[scope](depth));
  const up = (node, depth) => (node.isRecord ? 0 : depth + 1);
  const asRoles = (names) => names.map((name) => `role:${name}`);

  function without(list, roles) {
    const widened = asRoles(['Anonymous', 'Authenticated']).some((one) => roles.includes(one) && list.includes(one));
    return [...list, ...(widened ? asRoles(['Owner', ...SITE_ROLES]) : [])].filter((one) => !roles.includes(one));
  }

  function holders(node, depth, P) {
    if (!node) return grantsOf(siteGrants, P);
    const above = node.cuts ? [] : holders(node.parent, up(node, depth), P);
    const base = [...above, ...grantsOf(covering(node, depth), P)];
    const inChainOrder = chain.some(({ kind }) => kind === 'subtractive');
    let result = base;
    for (const { workflow, to } of node.entered.toSorted((a, b) => (inChainOrder ? a.workflow - b.workflow : 0))) {
      const { kind, permissions, states } = chain[workflow];
      if (!permissions.includes(P)) continue;
      const says = states[to].permissions[P];
      if (kind === 'ordinary') result = says ? [...asRoles(says.roles), ...(says.acquire ? base : [])] : base;
      else if (says) result = [...without(result, asRoles(says.roles)), ...(says.acquire ? above : [])];
    }
    return [...new Set(result)];
  }

  function localRoles(node, depth, person, principals) {
    const from = (grants) => grants.flatMap(({ to, roles = [] }) => (principals.includes(to) ? roles : []));
    if (!node) return from(siteGrants);
    return [
      ...(node.cuts ? [] : localRoles(node.parent, up(node, depth), person, principals)),
      ...from(covering(node, depth)),
      ...(person.id !== null && node.owner === person.id ? ['Owner'] : []),
      ...node.entered.flatMap(({ workflow, to }) =>
        person.groups.flatMap((group) => chain[workflow].states[to].groupRoles[group] ?? []),
      ),
    ];
  }

  return function allows(node, person, P) {
    const principals = [
      ...asRoles(['Anonymous', ...person.roles.filter((role) => role !== 'Owner')]),
      ...(person.id === null ? [] : ['role:Authenticated', `user:${person.id}`]),
      ...person.groups.map((group) => `group:${group}`),
      ...(person.groups.includes((node.isRecord ? node.parent : node).group) ? ['ownerGroup'] : []),
    ];
    principals.push(...asRoles(localRoles(node, 0, person, principals)));
    const listed = (permission) => holders(node, 0, permission).some((one) => principals.includes(one));
    if (!EIGHT.includes(P)) return listed(P);
    return listed('view') && (listed(P) || (P === 'read' && WORKING.some(listed)));
  };
}

async function build(world, tree) {
  const site = await galley.newSite({ public: false, roles: SITE_ROLES, grants: world.grants });
  const workflows = world.chain.map((_, index) => `w${index}`);
  const transitions = { a: { from: ['a', 'b'], to: 'a' }, b: { from: ['a', 'b'], to: 'b' } };
  const commands = [
    ...world.chain.map((one, n) => ['DefineWorkflow', { ...one, workflow: workflows[n], initial: 'a', transitions }]),
    ...['page', 'record'].map((kind) => ['DefineType', { type: kind, kind, fields: {}, workflows }]),
    ...tree.flatMap(({ id, parent, isRecord, owner, group, cuts, grants, moves }) => [
      ['SaveContent', { id, type: isRecord ? 'record' : 'page', parent: parent?.id, action: 'Publish' }],
      ['SetPermissions', { id, owner, ...(!isRecord && { group, inherit: !cuts, grants }) }],
      ...moves.map(({ workflow, to }) => ['TransitionItem', { id, workflow: workflows[workflow], transition: to }]),
      ['SaveContent', { id }],
    ]),
  ];
  await site.send('Batch', { commands: commands.map(([name, data]) => ({ name, data })) });
  return site;
}

it('agrees with the written rule on random trees, grants and chains; and a new version is open to whom its page is', async () => {
  const outcomes = { true: 0, false: 0 };
  const agrees = fc.asyncProperty(worlds, async (world) => {
    const tree = treeOf(world);
    const [site, allows] = [await build(world, tree), referenceFor(world)];
    for (const person of PEOPLE) {
      const { id: user, groups, roles } = person;
      const who = user === null ? { anonymous: true } : { user, groups, roles };
      for (const node of tree) {
        for (const [permission, version] of [...ASKED.map((one) => [one]), ['edit', 2]]) {
          const question = { id: node.id, permission, version, ...who };
          const { allowed } = await site.ask('CheckAccess', question);
          if (allowed !== allows(node, person, permission))
            throw new Error(`${allowed} for ${JSON.stringify(question)}`);
          outcomes[allowed]++;
        }
      }
      const visible = tree.filter((node) => allows(node, person, 'view')).map(({ id }) => id);
      expect(await site.connect(person).children()).toEqual(visible);
    }
  });
  await fc.assert(agrees, { seed: 1848, numRuns: 100 });
  expect(Math.min(outcomes.true, outcomes.false)).toBeGreaterThan(2000);
});
