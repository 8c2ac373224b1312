% Times one EasySpin function by the rule of src/timing.ts.
% A request comes on standard input; the last line of standard output is the best time and the spectrum.
warning('off', 'all');
request = jsondecode(fread(stdin, Inf, 'char=>char')');
addpath(request.folder);

% JSON lists arrive as columns, and EasySpin takes rows.
function record = with_rows(record)
  for name = fieldnames(record)'
    if iscolumn(record.(name{1}))
      record.(name{1}) = record.(name{1}).';
    end
  end
end

inputs = cellfun(@with_rows, {request.system, request.experiment, request.options}, 'UniformOutput', false);
rule = request.repetition;
times = [];
do
  start = tic;
  [~, values] = feval(request.program, inputs{:});
  times(end + 1) = toc(start);
until sum(times) >= rule.seconds && (numel(times) >= rule.calls || sum(times) >= rule.limitSeconds)
printf('\n%s\n', jsonencode(struct('seconds', min(times), 'values', values / max(abs(values)))));
