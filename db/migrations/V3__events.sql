-- One row for each judged call. An id is a version 7 UUID, so its order is the order of time: it serves as the page
-- cursor and as the partition key. Every index slows the writer, so there are two. Names are stored rather than
-- references, because a record outlives its policy and its agent.
create table events (
    id                 uuid             not null,
    time               timestamptz      not null,
    revision           bigint           not null,
    verified           boolean          not null,
    arguments_readable boolean          not null,
    arguments_cut      boolean          not null,
    arguments_masked   boolean          not null,
    tenant             text collate "C" not null,
    outcome            text collate "C" not null,
    request_id         text             not null,
    agent              text             not null,
    conversation       text             not null,
    surface            text             not null,
    route              text             not null,
    model              text             not null,
    provider_model     text             not null,
    origin             text             not null,
    tool               text             not null,
    namespace          text,
    tool_type          text             not null,
    verdict            text             not null,
    policy             text,
    rule               text,
    message            text,
    would_verdict      text,
    would_policy       text,
    would_rule         text,
    would_message      text,
    arguments          text             not null,
    primary key (tenant, id)
) partition by range (id);

create index events_not_allowed on events (tenant, outcome, id) where outcome <> 'allowed';

-- The lowest id that an event of that moment's millisecond can have.
create function first_event_id(moment timestamptz) returns uuid language sql immutable as $$
    select rpad(lpad(to_hex(floor(extract(epoch from moment) * 1000)::bigint), 12, '0'), 32, '0')::uuid
$$;

-- Makes the partition of a UTC day. Attaching, unlike "partition of", does not wait for running queries.
create function ensure_events_partition(day date) returns void language plpgsql as $$
declare
    name text := 'events_' || to_char(day, 'YYYYMMDD');
begin
    lock table only events in share update exclusive mode; -- one node at a time
    if not exists (select from pg_class where relname = name and pg_table_is_visible(oid)) then
        execute format('create table %I (like events)', name);
        execute format('alter table events attach partition %I for values from (%L) to (%L)', name,
                       first_event_id(day::timestamp at time zone 'UTC'),
                       first_event_id((day + 1)::timestamp at time zone 'UTC'));
    end if;
end
$$;

-- Stripped definitions repeat on every turn, so they are counted. The policy is empty where the defaults denied.
create table stripped_counts (
    tenant text        not null,
    minute timestamptz not null,
    tool   text        not null,
    agent  text        not null,
    policy text        not null,
    count  bigint      not null,
    primary key (tenant, minute, tool, agent, policy)
);
