-- What charts and the tool catalogue read in place of the events. A call is counted once in each dimension, and not by
-- their combinations, which would be nearly as many as the calls.
--
--   dimension   name           detail
--   all         empty          empty
--   tool        the tool       its namespace
--   agent       the agent      empty
--   model       the model      empty
--   server      an MCP server  empty
--   rule        the policy     the rule; empty for the policy's default
--
-- The span is the bucket's length in seconds: 60 or 3600. Tools also have the span 0, one bucket for all time.
-- The current buckets are rewritten by every batch, so pages keep room for that and no count is indexed.
create table rollups (
    tenant    text collate "C" not null,
    span      integer          not null,
    dimension text collate "C" not null,
    bucket    timestamptz      not null,
    name      text collate "C" not null,
    detail    text collate "C" not null,
    allowed   bigint           not null default 0,
    blocked   bigint           not null default 0,
    shadowed  bigint           not null default 0,
    errors    bigint           not null default 0,
    stripped  bigint           not null default 0,
    last_seen timestamptz      not null,
    primary key (tenant, span, dimension, bucket, name, detail)
) with (fillfactor = 70);
