-- One row for each agent's conversation. The counts of calls are added in the transaction that stores the calls.
create table conversations (
    tenant        text        not null,
    id            text        not null,
    agent         text        not null,
    started       timestamptz not null,
    last_seen     timestamptz not null,
    -- Each of these three is empty until it is known.
    client        text        not null default '',
    folder        text        not null default '',
    opening       text        not null default '',
    calls         bigint      not null default 0,
    blocked       bigint      not null default 0,
    input_tokens  bigint      not null default 0,
    output_tokens bigint      not null default 0,
    masked        bigint      not null default 0,
    primary key (tenant, id, agent)
) with (fillfactor = 80);

insert into conversations (tenant, id, agent, started, last_seen, client, folder, calls, blocked)
select tenant, conversation, agent, min(time), max(time), coalesce(max(client), ''), coalesce(max(folder), ''),
       count(*), count(*) filter (where outcome = 'blocked')
from events where conversation <> '' group by 1, 2, 3;

-- Neither holds last_seen, so that a new call changes no index.
create index on conversations (tenant, started);
create index on conversations (tenant, agent, started);
