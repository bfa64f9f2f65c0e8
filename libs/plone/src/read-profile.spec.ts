import { readProfile } from './read-profile.js';

const file = (path, content) => ({ path, base64: Buffer.from(content).toString('base64') });
const workflow = (body, attributes = '') =>
  `<dc-workflow workflow_id="inner" initial_state="a" ${attributes}>\n${body}\n</dc-workflow>`;
const tool = (body) => file('workflows.xml', `<object name="portal_workflow">${body}</object>`);
const LISTED = tool('<object name="memo" meta_type="Workflow"/>');
const read = (content) => readProfile({ files: [file('workflows/memo/definition.xml', content), LISTED] });
const codes = ({ warnings }) => warnings.map(({ code }) => code);

/** Reads a workflow whose one transition, `go`, has these attributes and this guard. */
function readGo(attributes, guard = '') {
  const profile = read(
    workflow(`<state state_id="a"><exit-transition transition_id="go"/></state>
      <transition transition_id="go" ${attributes}><guard>${guard}</guard></transition>`),
  );
  return { go: profile.workflows[0].transitions.go, warnings: codes(profile) };
}

function refusal(attempt) {
  try {
    attempt();
  } catch (error) {
    return `${error.code}: ${error.message}`;
  }
  return 'accepted';
}

const MEMO = workflow(`<permission>View</permission>
  <permission>
    Modify portal content
  </permission>
  <permission>Sign memo</permission>
  <state state_id="a" title="Ébauche">
    <exit-transition transition_id="send"/>
    <permission-map name="View" acquired="False"><permission-role>Rédacteur</permission-role></permission-map>
    <permission-map name="Sign memo" acquired="yes"/>
    <group-map name="clerks"><group-role>Reader</group-role></group-map>
  </state>
  <state state_id="b"/>
  <transition transition_id="send" new_state="b" trigger="USER" before_script="" after_script="">
    <guard>
      <guard-permission>Add portal content; Delete objects</guard-permission>
      <guard-role>Owner</guard-role>
      <guard-group>clerks</guard-group>
    </guard>
  </transition>`);

describe('a definition', () => {
  it('becomes a workflow, with Plone’s four permissions renamed', () => {
    expect(read(MEMO)).toEqual({
      workflows: [
        {
          workflow: 'memo',
          kind: 'ordinary',
          initial: 'a',
          permissions: ['view', 'edit', 'Sign memo'],
          states: {
            a: {
              permissions: {
                view: { roles: ['Rédacteur'], acquire: false },
                'Sign memo': { roles: [], acquire: true },
              },
              groupRoles: { clerks: ['Reader'] },
            },
            b: { permissions: {} },
          },
          transitions: {
            send: {
              from: ['a'],
              to: 'b',
              trigger: 'user',
              guard: { permissions: ['create', 'delete'], roles: ['Owner'], groups: ['clerks'] },
            },
          },
        },
      ],
      subtractive: [],
      bindings: [],
      roles: [],
      rolePermissions: [],
      warnings: [],
    });
  });

  it.each([
    ['profile/workflows/memo/definition.xml', 'memo'],
    ['workflows\\memo\\definition.xml', 'memo'],
    ['My Memo/definition.xml', 'My_Memo'],
    ['./definition.xml', 'inner'],
    ['Downloads (2)/definition.xml', 'inner'],
    ['downloads/copy.xml', 'inner'],
  ])('at %s has the id %s', (path, id) => {
    expect(readProfile({ files: [file(path, MEMO)] }).workflows[0].workflow).toBe(id);
  });

  it('is subtractive only if workflows.xml or the caller says so, and warns if neither speaks of it', () => {
    const kind = (others, subtractive?) => {
      const profile = readProfile({ files: [file('memo/definition.xml', MEMO), ...others], subtractive });
      return [profile.workflows[0].kind, ...codes(profile)];
    };
    expect(kind([tool('<object name="memo" meta_type="Subtractive Workflow"/>')])).toEqual(['subtractive']);
    expect(kind([], ['memo'])).toEqual(['subtractive']);
    expect(kind([LISTED], ['memo'])).toEqual(['subtractive']);
    expect(kind([])).toEqual(['ordinary', 'AssumedOrdinary']);
    expect(kind([], ['nemo'])).toEqual(['ordinary', 'DanglingName', 'AssumedOrdinary']);
  });

  it('drops dangling names, and says where they stand', () => {
    const { workflows, warnings } = read(
      workflow(`<group>clerks</group>
        <state state_id="a"><exit-transition transition_id="lost"/><exit-transition transition_id="astray"/>
        <permission-map name="View"/>
        <group-map name="guests"><group-role>Manager</group-role></group-map></state>
        <transition transition_id="astray" new_state="nowhere"/>`),
    );
    expect(workflows[0]).toMatchObject({ transitions: {}, states: { a: { permissions: {}, groupRoles: {} } } });
    expect(warnings.map(({ detail }) => detail.replace('workflows/memo/definition.xml ', ''))).toEqual([
      'line 3: the state "a" has the exit "lost", which is not defined.',
      'line 6: the transition "astray" is left out: its state "nowhere" is not defined.',
      `line 4: "View" has no effect: it is not among the workflow's permissions.`,
      `line 5: "guests" gets no roles: it is not among the workflow's groups.`,
    ]);
  });

  it('keeps the permission maps of a state that is defined twice', () => {
    const profile = read(
      workflow(`<permission>View</permission>
        <state state_id="a"><permission-map name="View"/></state><state state_id="a"/>`),
    );
    expect(profile.workflows[0].states).toEqual({ a: { permissions: { view: { roles: [], acquire: false } } } });
    expect(codes(profile)).toEqual(['DefinedTwice']);
  });

  it('reads the same with its parts nested deeper, as DCWorkflow does', () => {
    const wrapped = MEMO.replace(/<(permission|permission-role|guard)>[^]*?<\/\1>/g, '<extra>$&</extra>');
    expect(read(wrapped)).toEqual(read(MEMO));
  });

  it('keeps the order of a state’s automatic exits', () => {
    const { workflows } = read(
      workflow(`<state state_id="a"><exit-transition transition_id="y"/><exit-transition transition_id="x"/></state>
        <transition transition_id="x" trigger="AUTOMATIC"/><transition transition_id="y" trigger="AUTOMATIC"/>`),
    );
    expect(workflows[0].states.a.exitOrder).toEqual(['y', 'x']);
  });

  it('warns of scripts and settings that are not applied', () => {
    const body = `<state state_id="a"/><script script_id="mail"/>
      <instance-creation-conditions><guard><guard-role>Manager</guard-role></guard></instance-creation-conditions>`;
    const files = [file('memo/definition.xml', workflow(body, 'manager_bypass="True"')), LISTED];
    const profile = readProfile({ files: [...files, file('memo/scripts/mail.py', 'pass')] });
    expect(codes(profile)).toEqual(['SettingSkipped', 'SettingSkipped', 'ScriptSkipped', 'ScriptSkipped']);
  });
});

describe('a transition', () => {
  const stays = { from: ['a'], trigger: 'user' };

  it('with no new state stays, and with nothing in its guard has an empty one', () => {
    expect(readGo('new_state=""', '<guard-role/><guard-expression> </guard-expression>')).toEqual({
      go: { ...stays, guard: {} },
      warnings: [],
    });
  });

  it.each([
    ['', '<guard-expression>here/isReady</guard-expression>', 'here/isReady'],
    ['', '<guard-roles>Manager</guard-roles>', '<guard-roles>'],
    ['trigger="WORKFLOW_METHOD"', '', 'trigger WORKFLOW_METHOD'],
  ])('fails closed on %s%s', (attributes, guard, expression) => {
    expect(readGo(attributes, guard)).toEqual({
      go: { ...stays, guard: { expression } },
      warnings: ['GuardExpression'],
    });
  });

  it('fires without its scripts', () => {
    expect(readGo('after_script="mail"')).toEqual({ go: { ...stays, guard: {} }, warnings: ['ScriptSkipped'] });
  });
});

describe('the other files', () => {
  it('give bindings and the default chain, also in the form of 2005', () => {
    const bindings = `<bindings><default><bound-workflow workflow_id="plain"/></default><type type_id="File"/>
      <type type_id="Memo"><bound-workflow workflow_id="b"/><bound-workflow workflow_id="a"/></type>
      <type type_id="Old" remove=""/></bindings>`;
    for (const one of [tool(bindings), file('workflows.xml', `<workflow-tool>${bindings}</workflow-tool>`)]) {
      expect(readProfile({ files: [one] })).toMatchObject({
        bindings: [
          { type: 'File', workflows: [] },
          { type: 'Memo', workflows: ['b', 'a'] },
        ],
        defaultChain: ['plain'],
        warnings: [{ code: 'SettingSkipped' }],
      });
    }
  });

  it('give roles, less the implied ones, and their permissions', () => {
    const roleMap = `<rolemap><roles><role name="Owner"/><role name="Clerk"/><role name="Anonymous"/></roles>
      <permissions><permission name="View" acquire="True"><role name="Owner"/></permission>
      <permission name="Sign memo" acquire="False"/></permissions></rolemap>`;
    expect(readProfile({ files: [file('rolemap.xml', roleMap)] })).toMatchObject({
      roles: ['Clerk'],
      rolePermissions: [
        { permission: 'view', roles: ['Owner'], acquire: true },
        { permission: 'Sign memo', roles: [], acquire: false },
      ],
    });
  });
});

describe('a file as people save it', () => {
  const declared = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>\n${MEMO}`;
  const utf16 = (text) => Buffer.from(text, 'utf16le');

  it.each([
    ['a byte-order mark', `\uFEFF${declared('utf-8')}`],
    ['CRLF', declared('utf-8').replaceAll('\n', '\r\n')],
    ['CR', declared('utf-8').replaceAll('\n', '\r')],
    ['decomposed accents', MEMO.normalize('NFD')],
    ['no-break spaces', MEMO.replace('Modify portal', 'Modify\u00A0portal')],
    ['a blank first line', `\n  ${declared('utf-8')}`],
    ['UTF-16', utf16(`\uFEFF${declared('UTF-16')}`)],
    ['UTF-16 under its old declaration', utf16(`\uFEFF${declared('utf-8')}`)],
    ['UTF-16, big end first', utf16(`\uFEFF${MEMO}`).swap16()],
    ['UTF-16 without a mark', utf16(MEMO)],
    ['Latin-1', Buffer.from(declared('ISO-8859-1'), 'latin1')],
    ['UTF-8 under a Latin-1 declaration', declared('ISO-8859-1')],
  ])('reads the same with %s', (_, content) => {
    expect(read(content)).toEqual(read(MEMO));
  });

  it('is read as Latin-1 if it is not the UTF-8 that it claims, with a warning only if a name depends on that', () => {
    const profile = read(Buffer.from(declared('utf-8'), 'latin1'));
    expect([profile.workflows, codes(profile)]).toEqual([read(MEMO).workflows, ['EncodingGuessed']]);
    expect(codes(read(Buffer.from(MEMO.replace('Rédacteur', 'Clerk'), 'latin1')))).toEqual([]);
  });

  it('keeps its UTF-8 names beside a stray byte', () => {
    const content = Buffer.concat([Buffer.from('<!-- é -->', 'latin1'), Buffer.from(MEMO)]);
    expect(read(content).workflows).toEqual(read(MEMO).workflows);
  });
});

describe('a refusal', () => {
  const nested = (levels) => workflow('<a>'.repeat(levels) + '</a>'.repeat(levels));
  const withEntity = (entity) => `<!DOCTYPE x [<!ENTITY e ${entity}>]>\n${workflow('<permission>&e;</permission>')}`;

  it.each([
    ['a missing end tag', workflow('<state state_id="a">'), 'line 3: not well-formed XML: Missing end tag'],
    ['a fault after emoji', workflow('😀😀😀😀\n\n\n&x;'), 'line 5: not well-formed'],
    ['an empty file', '', 'line 1: not well-formed'],
    ['cut-off UTF-16', Buffer.from(`\uFEFF${workflow('')}\n `, 'utf16le').subarray(0, -1), 'line 4: not well-formed'],
    ['another format', '\n<cps-workflow/>', 'line 2: <cps-workflow> is another format'],
    ['another tool’s file', '<object name="portal_types"/>', 'line 1: <object> is another format'],
    ['an undefined initial state', workflow('<state state_id="b"/>'), 'line 1: the initial state "a" is not defined'],
    ['a state without an id', workflow('<state/>'), 'line 2: <state> needs a state_id'],
    ['an impossible name', workflow('<state state_id="__proto__"/>'), 'line 2: "__proto__" cannot be a name'],
    ['a declared entity', withEntity('"View"'), "line 3: not well-formed XML: Named entity isn't defined"],
    ['an external entity', withEntity('SYSTEM "other.xml"'), "line 3: not well-formed XML: Named entity isn't defined"],
    ['deep nesting', nested(64), 'line 2: elements are nested more than 64 levels deep'],
    ['nesting past the stack', nested(90_000), 'line 1: elements are nested more than 64 levels deep'],
  ])('names the file and line of %s', (_, content, expected) => {
    expect(refusal(() => read(content))).toContain(`ValidationFailed: workflows/memo/definition.xml ${expected}`);
  });

  it.each(['<rolemap/>', 'PHJvbGVtYXAvP', 'PHJv=bGVt'])('meets %s in place of base64', (base64) => {
    expect(refusal(() => readProfile({ files: [{ path: 'rolemap.xml', base64 }] }))).toBe(
      'ValidationFailed: rolemap.xml is not sent as base64.',
    );
  });

  it('meets no files, and two that define one workflow', () => {
    expect(refusal(() => readProfile({ files: [] }))).toContain('ValidationFailed: files must hold');
    const files = ['old', 'new'].map((folder) => file(`${folder}/memo/definition.xml`, MEMO));
    expect(refusal(() => readProfile({ files }))).toContain('old/memo/definition.xml defines the workflow "memo" too');
  });

  it('meets a file past a limit', () => {
    const states = Array.from({ length: 1001 }, (_, n) => `<state state_id="${n ? n : 'a'}"/>`).join('');
    for (const content of [' '.repeat(4 * 1024 * 1024 + 1), workflow('<a/>'.repeat(200_000)), workflow(states)]) {
      expect(refusal(() => read(content))).toMatch(/^TooLarge: workflows\/memo\/definition.xml/);
    }
  });
});
