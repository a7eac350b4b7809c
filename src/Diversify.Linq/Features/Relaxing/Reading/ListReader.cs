namespace Diversify.Linq.Relaxing;

/// <summary>A list's rows, each tested once against every condition.</summary>
internal sealed class ListReader<T> : NearMissReader
{
    private readonly Func<T, int>[] _words;
    private readonly Lazy<Func<T, bool>[]> _tests;
    private readonly int _conditionCount;

    /// <summary>For each number of misses, the rows in source order.</summary>
    private readonly List<(T Item, ConditionSet Met)>[] _levels;

    private ListReader(Wish wish, ParameterExpression row, Schema schema)
    {
        _words = [.. new WishSql([.. wish.Tests.Select(schema.Test)]).Words
            .Select(word => Expression.Lambda<Func<T, int>>(word, row).Compile())];
        _tests = new(
            () => [.. wish.Tests.Select(test => Expression.Lambda<Func<T, bool>>(schema.Test(test), row).Compile())]);
        (_conditionCount, _levels) = (wish.Count, [.. wish.Tests.Select(_ => new List<(T, ConditionSet)>())]);
    }

    public static async ValueTask<NearMissReader> OpenAsync(QuerySource source, Wish wish, Subqueries subqueries, QueryRun run)
    {
        var reader = new ListReader<T>(wish, source.Item, source.Schema);
        (await subqueries.ListAsync<T>(source.Query, "test the list", run).ConfigureAwait(false)).ForEach(reader.Add);
        return reader;
    }

    public override ValueTask<List<NearMiss>> BestAsync(
        int mostMisses, int count, Func<List<NearMiss>, NearMiss, bool>? goOn = null)
    {
        var best = new List<NearMiss>();
        foreach (var row in _levels.Take(mostMisses + 1).SelectMany(level => level).Take(count).Select(RowOf).TakeWhile(row => goOn?.Invoke(best, row) != false))
        {
            best.Add(row);
        }

        return new(best);
    }

    public override ValueTask<List<NearMiss>> NearestAsync(int misses, NearestMisses nearest)
    {
        _levels[misses].ForEach(row => nearest.Offer(RowOf(row)));
        return new(nearest.Rows());
    }

    public override ValueTask<Dictionary<ConditionSet, long>> CountAsync() =>
        new(
            _levels.SelectMany(level => level)
                .CountBy(row => row.Met)
                .ToDictionary(group => group.Key, group => (long)group.Value));

    public override ValueTask<List<NearMiss>> MeetingAsync(ConditionSet kept)
    {
        var rows = new List<NearMiss>();
        for (var misses = 0; misses <= _conditionCount - kept.Count; misses++)
        {
            for (var i = 0; i < _levels[misses].Count; i++)
            {
                if (_levels[misses][i].Met.HasAll(kept))
                {
                    rows.Add(RowOf(_levels[misses][i]));
                    rows[^1].Identity = (misses, i);
                }
            }
        }

        return new(rows);
    }

    private void Add(T item)
    {
        var met = default(ConditionSet);
        try
        {
            for (var word = 0; word < _words.Length; word++)
            {
                met = met.WithWord(word, _words[word](item));
            }
        }
        catch (Exception error) when (Wish.IsGuarded(error))
        {
            met = TestOneByOne(item);
        }

        if (met.Count > 0)
        {
            _levels[_conditionCount - met.Count].Add((item, met));
        }
    }

    /// <summary>A condition that throws is unmet if an earlier one is, since <c>&amp;&amp;</c> would never have reached it.</summary>
    private ConditionSet TestOneByOne(T item)
    {
        var met = new List<int>();
        foreach (var (condition, test) in _tests.Value.Index())
        {
            try
            {
                met.AddRange(test(item) ? [condition] : []);
            }
            catch (Exception error) when (Wish.IsGuarded(error) && met.Count < condition)
            {
                continue;
            }
        }

        return ConditionSet.Of(met);
    }

    private NearMiss RowOf((T Item, ConditionSet Met) row) => new([row.Item], row.Met, _conditionCount);
}
