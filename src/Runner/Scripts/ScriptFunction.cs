using SimFarm.Estimators;
using SimFarm.Estimators.Outcomes;

namespace SimFarm.SimRunner.Scripts;

/// <summary>A function of a script as an estimator. Whatever goes wrong in it fails one sample, and no other.</summary>
internal sealed class ScriptFunction(Script script, string name) : IUserCode
{
    public string Name => name;

    public string Description => $"the function of that name in {script.Source.Name}";

    public string Version => script.Version;

    public ScriptSource Script => script.Source;

    public bool TakesModels => true;

    public bool GivesLimits => true;

    /// <summary>Whether the file has no use for limits, which the user is then told if some come.</summary>
    public bool LimitsGoUnused { get; set; }

    public IReadOnlyList<Reply> Estimate(IReadOnlyList<ModelSample> block, ModelView model, CancellationToken cancel)
    {
        var replies = new List<Reply>(block.Count);
        while (replies.Count < block.Count)
        {
            Interpreter interpreter = script.Take(cancel);
            try
            {
                interpreter.Sender.Send(name, [.. block.Skip(replies.Count)], model);
                while (replies.Count < block.Count)
                {
                    Frame frame = interpreter.Answer(script.Seconds, block.Count - replies.Count - 1, cancel);
                    replies.Add(ReplyIn(frame, model.Parameters, block[0].Targets));
                }

                script.Return(interpreter);
            }
            catch (Exception error)
            {
                using (interpreter)
                {
                    if (error is not (EndOfStreamException or TimeoutException))
                    {
                        throw;
                    }

                    replies.Add(error is TimeoutException ? TimedOut() : Crashed(interpreter.ExitCode(), cancel));
                }
            }
        }

        return replies;
    }

    private static string Listed(string[] names) => string.Join(", ", names.Select(one => $"'{one}'"));

    private Reply ReplyIn(Frame frame, IReadOnlyList<string> parameters, IReadOnlyList<string> targets) =>
        frame.Kind switch
        {
            FrameKind.Values => Read(frame.Texts, frame.Numbers, parameters, targets),
            FrameKind.Nothing => Reply.None with { Message = "the function gave no estimate" },
            FrameKind.NoValue => new(Status.NotConverged),
            _ => Failed(Status.ScriptError, string.Concat(frame.Texts)),
        };

    private Reply Read(
        string[] names, double[] numbers, IReadOnlyList<string> parameters, IReadOnlyList<string> targets)
    {
        var estimates = new Estimates();
        int width = numbers.Length == names.Length ? 1 : 3;
        for (int i = 0, at = 0; i < names.Length; i++, at += width)
        {
            if (UserFit.Spelled(names[i], parameters.Concat(targets)) is not { } known)
            {
                continue;
            }

            if (!estimates.Values.TryAdd(known, numbers[at]))
            {
                return Failed(Status.ScriptError, $"it returned '{known}' twice");
            }

            if (width == 3 && !(double.IsNaN(numbers[at + 1]) && double.IsNaN(numbers[at + 2])))
            {
                estimates.Limits[known] = (numbers[at + 1], numbers[at + 2]);
            }
        }

        if (estimates.Limits.Count > 0 && LimitsGoUnused)
        {
            script.Console.Note($"{name} returns limits. To use them, list own-limits under 'intervals'.");
        }

        return estimates.Values.Count == 0
            ? Failed(Status.ScriptError, $"it returned {(names is [] ? "nothing" : Listed(names))}, "
                + $"and none of {Listed([.. parameters.Union(targets)])}")
            : new(Status.Ok, estimates)
            {
                Message = parameters.All(estimates.Values.ContainsKey) ? null : $"it returned only {Listed(names)}",
            };
    }

    private Reply TimedOut() => Failed(Status.TimedOut, $"no answer within {script.Seconds} s (--script-timeout)");

    private Reply Crashed(int exitCode, CancellationToken cancel)
    {
        if (Signals.Explain(exitCode))
        {
            Signals.AwaitOurs(cancel);
        }

        cancel.ThrowIfCancellationRequested();
        return Failed(Status.Crashed, $"{script.Language.Name} ended with exit code {exitCode}");
    }

    private Reply Failed(Status status, string message)
    {
        script.Console.Fault(name, message);
        return new(status) { Message = message };
    }
}
