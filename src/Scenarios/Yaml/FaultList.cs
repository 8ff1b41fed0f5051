namespace SimFarm.Scenarios.Yaml;

/// <summary>The faults found in one file, each once.</summary>
internal sealed class FaultList
{
    private readonly List<InputException> found = [];

    public FaultList(InputException first) => Add(first);

    /// <summary>Tells a fault that may only be the consequence of another.</summary>
    public Predicate<InputException> FollowsOn { get; set; } = _ => false;

    /// <summary>Runs a step and keeps its faults.</summary>
    /// <returns>Null if it had any.</returns>
    public T? Try<T>(Func<T> step) where T : class
    {
        try
        {
            return step();
        }
        catch (InputException error)
        {
            Add(error);
            return null;
        }
    }

    /// <summary>Where all the faults in a node are slips, it reads the node again as it was meant.</summary>
    public T? Try<T>(Node node, Func<Node, T> read) where T : class
    {
        for (int tries = 0; tries < Limits.FaultsShown && found.Count <= Limits.FaultsShown; tries++)
        {
            try
            {
                return read(node);
            }
            catch (InputException error)
            {
                Add(error);
                if (error.Faults.Any(fault => fault.Correction is null))
                {
                    break;
                }

                node = Corrected(node, error.Faults);
            }
        }

        return null;
    }

    /// <summary>In the order of their lines, and file by file.</summary>
    public InputException ToException()
    {
        var inOrder = found.GroupBy(fault => fault.Place?.File)
            .SelectMany(file => file.OrderBy(fault => (fault.Place?.Line, fault.Place?.Column))).ToList();
        return InputException.Of(inOrder.Count <= Limits.FaultsShown
            ? inOrder
            : [.. inOrder[..Limits.FaultsShown], new($"There are more mistakes than these {Limits.FaultsShown}.")]);
    }

    private static Node Corrected(Node node, IReadOnlyList<InputException> slips) => node switch
    {
        ListNode list => new ListNode([.. list.Items.Select(item => Corrected(item, slips))], list.Place),
        MapNode map => new MapNode(
            [.. map.Entries.Select(
                one => new MapEntry((ScalarNode)Corrected(one.Key, slips), Corrected(one.Value, slips)))],
            map.Place),
        _ => slips.FirstOrDefault(slip => slip.Place == node.Place) is { Correction: { } meant }
            ? new ScalarNode(meant, node.Place)
            : node,
    };

    // One place has one fault, however many steps meet it and whatever they call it. A mapping may lack several keys.
    private static bool Repeats(InputException fault, InputException known) => known.Message == fault.Message
        || (known.Place is { Line: > 0 } && known.Place == fault.Place && !known.IsOmission && !fault.IsOmission);

    private void Add(InputException error)
    {
        foreach (InputException fault in error.Faults)
        {
            if (!FollowsOn(fault) && !found.Exists(known => Repeats(fault, known)))
            {
                found.Add(fault);
            }
        }
    }
}
