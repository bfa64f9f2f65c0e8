/** Raise it with any change to these tables or to what the projections put in them: views of another number are rebuilt. */
export const SCHEMA_VERSION = 7;

// `body` is the row's record as JSON; the other columns repeat what is searched for. The top of the tree is parent ''.
// `versions` and `publications` keep their rowid, so that their new rows lie together at the end. Sorted by item, they
// would have a release of 10,000 changes write a page for each, in one commit that keeps other sites waiting.
export const SCHEMA = `
  CREATE TABLE checkpoint (only INTEGER PRIMARY KEY, body TEXT NOT NULL);
  CREATE TABLE definitions (kind TEXT, name TEXT, body TEXT NOT NULL, PRIMARY KEY (kind, name));

  CREATE TABLE items (id TEXT PRIMARY KEY, type TEXT NOT NULL, parent TEXT NOT NULL, standing TEXT NOT NULL, sort TEXT NOT NULL, body TEXT NOT NULL);
  CREATE INDEX items_by_parent ON items (parent, standing, sort);
  CREATE INDEX items_by_type ON items (type, id);
  CREATE INDEX items_in_trash ON items (id) WHERE standing = 'trashed';
  CREATE TABLE orders (parent TEXT, sort TEXT, PRIMARY KEY (parent, sort)) WITHOUT ROWID;
  CREATE TABLE grantees (principal TEXT, item TEXT, PRIMARY KEY (principal, item)) WITHOUT ROWID;

  CREATE TABLE versions (item TEXT, version INTEGER, pending INTEGER NOT NULL, drafter TEXT, drafted TEXT, body TEXT NOT NULL, PRIMARY KEY (item, version));
  CREATE INDEX versions_pending ON versions (item, version) WHERE pending;
  CREATE INDEX versions_by_drafter ON versions (drafter, drafted, item, version) WHERE drafter IS NOT NULL;
  CREATE TABLE contents (ref INTEGER PRIMARY KEY, type TEXT NOT NULL, reshapings INTEGER NOT NULL, removed TEXT, hashes TEXT, body TEXT NOT NULL);
  CREATE TABLE long_values (hash TEXT NOT NULL UNIQUE, base TEXT, head INTEGER NOT NULL, tail INTEGER NOT NULL, bytes BLOB NOT NULL);
  CREATE TABLE permission_copies (ref INTEGER PRIMARY KEY, hash TEXT NOT NULL UNIQUE, body TEXT NOT NULL);
  CREATE TABLE unique_values (key TEXT, parent TEXT, item TEXT, PRIMARY KEY (key, parent, item)) WITHOUT ROWID;
  CREATE INDEX unique_values_by_item ON unique_values (item);
  CREATE TABLE referrers (target TEXT, item TEXT, PRIMARY KEY (target, item)) WITHOUT ROWID;

  CREATE TABLE index_entries (name TEXT, key TEXT, item TEXT, views INTEGER NOT NULL, PRIMARY KEY (name, key, item)) WITHOUT ROWID;
  CREATE INDEX index_entries_by_item ON index_entries (item, views);
  CREATE TABLE index_plans (type TEXT PRIMARY KEY, plan TEXT NOT NULL);
  CREATE TABLE search_items (row INTEGER PRIMARY KEY, item TEXT NOT NULL, digest TEXT NOT NULL);
  CREATE VIRTUAL TABLE search_terms USING fts5 (terms, tokenize = ascii, content = '', contentless_delete = 1, detail = none);
  CREATE VIRTUAL TABLE search_contents USING fts5vocab (search_terms, instance);

  CREATE TABLE preview_links (position INTEGER PRIMARY KEY, link TEXT NOT NULL UNIQUE, hash TEXT NOT NULL UNIQUE, workspace TEXT, body TEXT NOT NULL);

  CREATE TABLE workspaces (name TEXT PRIMARY KEY, body TEXT NOT NULL);
  CREATE TABLE changes (workspace TEXT, item TEXT, language TEXT, parent TEXT, sort TEXT, body TEXT NOT NULL, PRIMARY KEY (workspace, item, language)) WITHOUT ROWID;
  CREATE INDEX changes_by_item ON changes (item);
  CREATE INDEX changes_by_place ON changes (workspace, parent, sort) WHERE parent IS NOT NULL;

  CREATE TABLE places (item TEXT, since INTEGER, until INTEGER, parent TEXT NOT NULL, sort TEXT NOT NULL, PRIMARY KEY (item, since)) WITHOUT ROWID;
  CREATE INDEX places_by_parent ON places (parent, sort, until);
  CREATE TABLE publications (item TEXT, language TEXT, since INTEGER, body TEXT, PRIMARY KEY (item, language, since));
  CREATE TABLE schedules (item TEXT, version INTEGER, since INTEGER, until INTEGER, PRIMARY KEY (item, version, since)) WITHOUT ROWID;

  CREATE TABLE timers (owner TEXT, name TEXT, due TEXT NOT NULL, since INTEGER NOT NULL, body TEXT NOT NULL, PRIMARY KEY (owner, name)) WITHOUT ROWID;
  CREATE INDEX timers_by_due ON timers (due, since);

  CREATE TABLE events (position INTEGER PRIMARY KEY, subject TEXT, "commit" TEXT NOT NULL, time TEXT NOT NULL, actor TEXT NOT NULL, types TEXT NOT NULL, events TEXT NOT NULL);
  CREATE INDEX events_by_subject ON events (subject) WHERE subject IS NOT NULL;
  CREATE TABLE event_types (type TEXT, stretch INTEGER, PRIMARY KEY (type, stretch)) WITHOUT ROWID;
  CREATE TABLE commits (position INTEGER PRIMARY KEY, time TEXT NOT NULL);
  CREATE INDEX commits_by_time ON commits (time);
  CREATE TABLE releases (position INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, body TEXT NOT NULL);
  CREATE TABLE erasures (position INTEGER PRIMARY KEY, kind TEXT NOT NULL, body TEXT NOT NULL);
  CREATE TABLE removed_through (only INTEGER PRIMARY KEY, position INTEGER NOT NULL);
  CREATE TABLE receipts (actor TEXT, key TEXT, body TEXT NOT NULL, PRIMARY KEY (actor, key));
`;
