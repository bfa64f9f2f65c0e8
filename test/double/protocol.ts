import { createRequire } from 'node:module';
import type * as Gossip from '@eventstore/db-client/generated/gossip_pb.js';
import type * as Features from '@eventstore/db-client/generated/serverfeatures_pb.js';
import type * as Shared from '@eventstore/db-client/generated/shared_pb.js';
import type * as Streams from '@eventstore/db-client/generated/streams_pb.js';
import type { ServiceDefinition } from '@grpc/grpc-js';

// The generated modules build their exports as they run, which hides them from `import`.
const generated = (name: string) => createRequire(import.meta.url)(`@eventstore/db-client/generated/${name}.js`);

export const streams: typeof Streams = generated('streams_pb');
export const shared: typeof Shared = generated('shared_pb');
export const gossip: typeof Gossip = generated('gossip_pb');
export const features: typeof Features = generated('serverfeatures_pb');

export const StreamsService: ServiceDefinition = generated('streams_grpc_pb').StreamsService;
export const GossipService: ServiceDefinition = generated('gossip_grpc_pb').GossipService;
export const FeaturesService: ServiceDefinition = generated('serverfeatures_grpc_pb').ServerFeaturesService;

export const nameOf = (identifier?: Shared.StreamIdentifier) =>
  Buffer.from(identifier?.getStreamName_asU8() ?? []).toString();

export const identifierOf = (stream: string) =>
  new shared.StreamIdentifier().setStreamName(new TextEncoder().encode(stream));
