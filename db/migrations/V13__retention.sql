-- The last batch of stripped counts that each running node has added. A batch whose commit went unanswered is sent
-- again, and this keeps it from counting twice.
create table stripped_writers (
    writer uuid primary key,
    batch  bigint      not null,
    time   timestamptz not null default now()
);

-- Drops the partitions of earlier UTC days. That needs all of "events" for a moment, and writers would queue behind a
-- wait for it, so it gives up soon and returns false.
create function drop_events_before(day date) returns boolean language plpgsql set lock_timeout = '500ms' as $$
declare
    name text;
begin
    for name in select relname from pg_inherits join pg_class on oid = inhrelid
                where inhparent = 'events'::regclass and relname ~ '^events_\d{8}$'
                  and relname < 'events_' || to_char(day, 'YYYYMMDD')
    loop
        lock table only events in access exclusive mode;
        execute format('drop table if exists %I', name); -- another node may have been first
    end loop;
    return true;
exception when lock_not_available then
    return false;
end
$$;
