using SimFarm.Estimators;
using SimFarm.Estimators.Methods;
using SimFarm.Scenarios;
using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Scripts;

/// <summary>The scripts that a command line names. Their interpreters live until it is disposed.</summary>
internal sealed class ScriptSet(MethodCatalog builtIn, ScriptConsole console) : IDisposable
{
    private readonly List<Script> scripts = [];

    /// <summary>
    /// A function never takes a name from a built-in method, so a file means the same with any script.
    /// </summary>
    public MethodCatalog Methods => scripts.Count == 0 ? builtIn : field ??= new(
    [
        .. builtIn.All,
        .. from script in scripts
           from function in script.Functions
           where builtIn.All.Spelled(function) is null
           select new UserMethod(new ScriptFunction(script, function), CellFacts.None),
    ])
    {
        Advice = $"It is no function of {string.Join(" or ", scripts.Select(script => script.Source.Name))} either.",
    };

    public bool IsEmpty => scripts.Count == 0;

    /// <param name="copies">A folder with the text to use, under the script's name.</param>
    public void Load(string path, double seconds, string? copies)
    {
        string name = Path.GetFileName(path);
        if (scripts.Exists(script => script.Source.Name.Equals(name, StringComparison.OrdinalIgnoreCase)))
        {
            throw new InputException($"--with has two scripts called {name}. Give each a name of its own.");
        }

        scripts.Add(new(path, copies is null ? null : Path.Combine(copies, name), seconds, console));
    }

    /// <summary>Looks at what a file asks of the scripts, before any work.</summary>
    public void Review(IReadOnlyList<Estimator> estimators)
    {
        foreach (Estimator estimator in estimators)
        {
            Method method = estimator.Method.Method;
            if (method is UserMethod { Code: ScriptFunction function })
            {
                function.LimitsGoUnused = !estimator.Intervals.Contains(IntervalKind.OwnLimits);
                RefuseIfAmbiguous(function.Name);
                continue;
            }

            foreach (string hidden in scripts.SelectMany(script => script.Functions)
                .Where(name => builtIn.All.Spelled(name)?.Name == method.Name))
            {
                console.Note($"'{hidden}' is the built-in method {method.Name}. "
                    + "To use the script's function of that name, rename it.");
            }
        }

        if (!IsEmpty && !estimators.Any(one => one.Method.Method is UserMethod { Code: ScriptFunction }))
        {
            console.Note("no function of a script is used. List its name under 'methods' in the YAML file.");
        }
    }

    public void Dispose() => scripts.ForEach(script => script.Dispose());

    private void RefuseIfAmbiguous(string function)
    {
        if (scripts.FindAll(script => script.Functions.Contains(function)) is [_, _, ..] owners)
        {
            throw new InputException($"The method '{function}' is a function of "
                + $"{Wording.List(owners.Select(script => script.Source.Name))}. Rename all but one.");
        }
    }
}
