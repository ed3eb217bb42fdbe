-- Calls :first to :last of :total, spread evenly over the 30 days before :end, in seconds since 1970.
-- Every choice is a hash of the call's number, so each run has the same calls.
insert into events (id, time, revision, verified, arguments_readable, arguments_cut, arguments_masked, tenant, outcome,
                    request_id, agent, conversation, surface, route, model, provider_model, origin, tool, tool_type,
                    verdict, policy, rule, message, would_verdict, would_policy, would_rule, arguments)
select (left(replace(first_event_id(time)::text, '-', ''), 12) || '70008' || lpad(to_hex(n), 15, '0'))::uuid,
       time, 1, true, true, false, false, 'default',
       case when blocked then 'blocked' when shadowed then 'shadowed' else 'allowed' end,
       'request-' || n, 'agent-' || agent, 'conversation-' || agent || '-' || n / 1000,
       case when mcp then 'mcp' else 'llm' end,
       case when mcp then 'server-' || agent % 3 else 'openai' end,
       model, model, 'call', tool, 'function',
       case when blocked then 'deny' when shadowed then 'shadow' else 'allow' end,
       case when blocked then 'careful' when shadowed then 'trial' end,
       case when blocked then 'no-force' when shadowed then 'no-publish' end,
       case when blocked then 'Tool ''bash'' denied by rule ''no-force''' end,
       case when shadowed then 'deny' end, case when shadowed then 'trial' end, case when shadowed then 'no-publish' end,
       case when tool <> 'bash' then '{"path":"src/module' || n % 97 || '/file' || n % 9973 || '.ts","offset":' || n % 400 || ',"limit":200}'
            else '{"command":"' || case when blocked then 'git push --force origin' when shadowed then 'npm publish --tag'
                                        when kind = 3 then 'curl localhost/health' else 'npm test --' end
                     || ' work-' || n || '","description":"Carry out the next step of the task"}' end
from generate_series(:first, :last) as n,
     lateral (select to_timestamp(:end - 30 * 86400 * (1 - n::float8 / :total)) as time,
                     (hashint8extended(n, 1) & 65535) % 100 as kind,
                     (hashint8extended(n, 2) & 65535) % 25 as agent offset 0) drawn,
     lateral (select kind < 2 as blocked, kind = 2 as shadowed, kind >= 90 as mcp,
                     case when kind < 90 then 'model-' || agent % 4 else '' end as model,
                     case when kind < 30 then 'bash' when kind < 55 then 'read_file' else 'tool_' || kind % 18 end as tool) derived
