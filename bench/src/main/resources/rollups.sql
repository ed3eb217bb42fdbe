-- The roll-ups that the recorder would have written for the calls, with one definition stripped for each.
insert into rollups
select 'default', 60, dimension, minute, name, detail,
       count(*) filter (where outcome = 'allowed'), count(*) filter (where outcome = 'blocked'),
       count(*) filter (where outcome = 'shadowed'), 0,
       case when dimension in ('all', 'agent') then count(*) else 0 end, max(time)
from events,
     date_trunc('minute', time) as minute,
     lateral (values ('all', '', ''), ('tool', tool, ''), ('agent', agent, ''), ('rule', policy, rule),
                     (case surface when 'mcp' then 'server' else 'model' end, case surface when 'mcp' then route else model end, ''))
         as counted (dimension, name, detail)
where name is not null
group by minute, dimension, name, detail order by minute;

insert into rollups (tenant, span, dimension, bucket, name, detail, stripped, last_seen)
select tenant, span, 'tool', bucket, 'web_fetch', '', stripped, last_seen from rollups where dimension = 'all';

insert into rollups
select tenant, longer, dimension, case longer when 0 then 'epoch' else date_trunc('hour', bucket, 'UTC') end, name, detail,
       sum(allowed), sum(blocked), sum(shadowed), sum(errors), sum(stripped), max(last_seen)
from rollups, unnest(array[0, 3600]) as longer
where longer > 0 or dimension = 'tool'
group by 1, 2, 3, 4, 5, 6 order by 4;

insert into conversations (tenant, id, agent, started, last_seen, opening, calls, blocked)
select tenant, conversation, agent, min(time), max(time), 'Tidy the project.', count(*), count(*) filter (where outcome = 'blocked')
from events group by 1, 2, 3 order by 4
