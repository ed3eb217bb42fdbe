-- What decided a call. Earlier calls have none, but for the denials that no policy made, which their messages tell.
alter table events add column cause text;
update events set cause = case
    when outcome = 'error' then 'fault'
    when message like 'Rate limit of %' then 'rate_limit'
    when message like '%'' is held until an operator accepts it: %' then 'scan'
    else 'size_limit' end
where outcome <> 'allowed' and verdict = 'deny' and policy is null
  and coalesce(message, '') not like '%denied by default action%';

alter table verifier_prompts add column id bigint generated always as identity primary key;
