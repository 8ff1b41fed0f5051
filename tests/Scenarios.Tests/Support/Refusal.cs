namespace SimFarm.Scenarios.Tests.Support;

internal static class Refusal
{
    /// <summary>Asserts a clean error of one fault, which starts with its place and holds the cause.</summary>
    public static void Check(Func<object> read, string place, string cause)
    {
        var error = Assert.Throws<InputException>(read);
        Assert.True(
            error.Faults is [var fault] && fault.Message.StartsWith(place + ":", StringComparison.Ordinal)
                && fault.Message.Contains(cause, StringComparison.Ordinal),
            $"Expected \"{place}: ...{cause}...\" but got \"{error.Message}\"");
    }
}
