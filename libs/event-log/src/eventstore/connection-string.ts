import type { Credentials } from '@eventstore/db-client';

export interface StoreAddress {
  /** The connection string without its credentials. The client quotes it in errors and warnings. */
  url: string;
  /** The hosts, for messages. */
  hosts: string;
  credentials?: Credentials;
}

/** The adapter relies on these, so they come last and win over the same options given earlier. */
const REQUIRED_OPTIONS = 'nodePreference=leader&throwOnAppendFailure=true';

/** Takes the credentials out of a connection string. No error from here quotes any of it. */
export function parseAddress(connectionString: string): StoreAddress {
  const match = /^(esdb(?:\+discover)?:\/\/)(?:([^]*)@)?([^?]*?)\/*(?:\?([^]*))?$/.exec(connectionString.trim());
  if (!match) throw new Error('The store must start with esdb:// or esdb+discover://.');
  const [, scheme = '', userInfo, hosts = '', options] = match;
  if (!/^[\w.-]+(:\d+)?(,[\w.-]+(:\d+)?)*$/.test(hosts)) {
    throw new Error('The store must name its hosts, as in esdb://user:password@host1:2113,host2:2113?tls=true.');
  }
  return {
    url: `${scheme}${hosts}?${options ? `${options}&` : ''}${REQUIRED_OPTIONS}`,
    hosts,
    credentials: userInfo === undefined ? undefined : parseCredentials(userInfo),
  };
}

function parseCredentials(userInfo: string): Credentials {
  const [, username, password] = /^([^:?]+):([^?]*)$/.exec(userInfo) ?? [];
  try {
    if (username !== undefined && password !== undefined) {
      return { username: decodeURIComponent(username), password: decodeURIComponent(password) };
    }
  } catch {
    // A stray % gets the same advice.
  }
  throw new Error('The credentials of the store must be user:password, with any % ? or @ percent-encoded.');
}
