using SimFarm.Estimators.Formulas;

namespace SimFarm.Estimators.Tests.Formulas;

public sealed class CodeCacheTests
{
    [Fact]
    public void Get_KeepsCodeUntilTheCacheOverflows()
    {
        var cache = new CodeCache();
        Code Constant(int value) => cache.Get($"{value}", () => [(Expr)value]);

        var codes = Enumerable.Range(0, CodeCache.Capacity).Select(Constant).ToArray();
        Assert.Same(codes[7], Constant(7));

        Constant(CodeCache.Capacity);
        Assert.NotSame(codes[7], Constant(7));
        Assert.Equal(7, new Kernel(Constant(7))[0][0]);
    }
}
