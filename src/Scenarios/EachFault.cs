namespace SimFarm.Scenarios;

internal static class EachFault
{
    /// <summary>Reads items that do not depend on each other, and throws the faults of all of them together.</summary>
    public static List<TRead> ReadEach<T, TRead>(this IEnumerable<T> items, Func<T, TRead> read)
    {
        List<TRead> values = [];
        List<InputException>? faults = null;
        foreach (T item in items.TakeWhile(_ => !(faults?.Count > Limits.FaultsShown)))
        {
            try
            {
                values.Add(read(item));
            }
            catch (InputException fault)
            {
                (faults ??= []).Add(fault);
            }
        }

        return faults is null ? values : throw InputException.Of(faults);
    }
}
