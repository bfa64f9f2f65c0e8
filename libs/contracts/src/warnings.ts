/** Each warning that a command or a query can give: what it means, and what to do about it. */
export const WARNINGS = {
  UniqueFieldKept:
    'A unique field keeps its live value. Change it with `forceCurrentVersion` on the published version.',
  LiveChanged:
    'This overwrites what live changed after the draft was made. To keep both, save with `strategy: "merge"`.',
  OfflineUntilStart:
    'The item is published, but hidden until its `startPublish`. To keep the old version up until then, schedule.',
  AlreadyExpired: 'The item is published, but hidden because its `stopPublish` has passed. Clear or move that date.',
  AlreadyDue: 'The time that was scheduled has passed, so it is published at once.',
  ScheduleAtRisk:
    'A schedule would fail when it is due, or would overwrite this change. `ListPending` gives its `problem`.',
  AccessWidened:
    'The public can now view a published item that it could not view before. If that is wrong, restrict it or move it back.',
  GrantLeftOut: 'A copy lacks a grant of its source, which would have let its maker publish or administer it.',
  RecordsHidden: "The page's published records are hidden until its scheduled first publication.",
  StillLiveBelow:
    'Pages or records below the unpublished page are live without it. To take them too, unpublish with `recursive`.',
  UnknownRole:
    "A role is not among the site's `roles`. It works all the same; check its spelling, or add it with `ConfigureSite`.",
  UnknownEventType: 'A filter names a type of event that does not exist, and so matches nothing. Check its spelling.',
  DanglingReference:
    'A published item now refers to one that is missing or not published. Publish that one, or change the reference.',
  RequiredFieldEmpty:
    'Published items lack a field that is now required. Each must get a value before it is published again.',
  UnversionedLeftOut: 'An unversioned item was not copied, since that takes `publish: true`.',
  LockedLeftOut: 'A page got no snapshot, because it is in review.',
  NotReverted:
    'A part of the release was not reverted, because the item has been deleted, restored or unpublished since, or because the release changed permissions.',
  ValueKept:
    'A version that is not live keeps its values, because it is in use. If it holds what must go, change or discard it, and erase again.',
  FieldErased: 'The old version has lost fields to an erasure, so those stay as they are now.',
  ImplicitRoleIgnored:
    "Anonymous, Authenticated and Owner are given by Galley itself, and cannot be among a site's roles.",
  UnmanagedPermission:
    "A state sets a permission that is not among its workflow's `permissions`, so the setting does nothing.",
  AcquireUndoesSubtraction:
    'A subtractive state has `acquire`, so whoever holds the permission above the item keeps it.',
  UnknownWorkflow: 'An imported binding names a workflow that the site lacks. Import its definition too.',
  UnknownType: 'An imported binding names a type that the site lacks. Define the type, and import again.',
  DefaultChainNotApplied: "Plone's default chain is only reported. Give it to each type with `DefineType`.",
  AssumedOrdinary: 'Nothing said whether an imported workflow is subtractive, so it is taken for an ordinary one.',
  DanglingName:
    'An imported file names a state, a transition or a permission that it does not define. That entry is left out.',
  DefinedTwice: 'An imported file defines a name twice. The later definition counts.',
  EncodingGuessed: 'An imported file is not UTF-8, and was read as Latin-1. Check the names in it.',
  GuardExpression: "Galley cannot run an imported guard's expression, so only a superuser can fire that transition.",
  ScriptSkipped: "Galley does not run an imported workflow's scripts.",
  SettingSkipped: 'An imported setting has no counterpart in Galley, and is not applied.',
  MoreWarnings: 'There were more warnings than one answer lists.',
} as const;

export type WarningCode = keyof typeof WARNINGS;
