using Microsoft.EntityFrameworkCore;

namespace Diversify.Linq.Planning;

// Learning the table's facts, at a cost in proportion to the query's own.
internal sealed partial class Survey
{
    private const int RowsProbed = 1_024;
    private const int FewestFoundByProbe = 4;
    private const int StatementsWorthProbing = 20;
    private const int MostEntriesOfNarrow = 8_192;

    /// <summary>A column whose range was seen to be narrow, when there is no sample.</summary>
    private string? _narrowColumn;

    private async ValueTask LearnAsync(DbContext context, QueryRun run, HandWrittenQuery byHand)
    {
        _memory = StatisticsStore.For(context, _table!.Table.Stored, Database);

        // On a new connection, the catalogue takes longer than a query that an index answers.
        var isFirst = _memory.IsNew && !run.IsExplaining && !await IsInTransactionAsync().ConfigureAwait(false);
        var hasCheapKey = isFirst && MayBeCheap(byHand, _table.Table.ModelIndexes);
        if (hasCheapKey || (isFirst && await HasCheapRangeAsync(byHand, run).ConfigureAwait(false)))
        {
            _memory.Excuse();

            // A range that was not measured may be wide, or on a shard, so its levels are guessed blind.
            _facts = _memory.Facts with { CanSample = hasCheapKey || _narrowColumn is not null };
            return;
        }

        await _memory.CheckAsync(context, run).ConfigureAwait(false);
        _facts = _memory.Facts;
        if (IsSmall)
        {
            return;
        }

        Adopt(_facts, run);
        await SampleAsync(context, run, byHand).ConfigureAwait(false);
        if (_facts is { Sample: null, CanSample: true } && await IsInTransactionAsync().ConfigureAwait(false))
        {
            // No sample is to come, so levels are guessed blind.
            _facts = _facts with { CanSample = false };
        }
        else if (Sample is not null && _table.Table.Entity.FindPrimaryKey() is not null && HasUnknownFilter()
            && Rows * Costs.Score > StatementsWorthProbing * Costs.Statement)
        {
            await ProbeAsync(context, run).ConfigureAwait(false);
        }

        ValueTask<bool> IsInTransactionAsync() => run.SqlOf(context).IsInTransactionAsync();
    }

    private async ValueTask SampleAsync(DbContext context, QueryRun run, HandWrittenQuery byHand)
    {
        var wanted = Filters.SelectMany(clause => clause.Columns).Concat(ColumnsRead).Distinct();
        if (!_memory!.WantsSample(wanted) || _table!.Table.ToSample(wanted, _facts).ToList() is not [_, ..] columns)
        {
            return;
        }

        // A query that surveys its table several times pays for one sample.
        if (!run.IsFirstFor(_memory) && Sample is not null && !run.IsExplaining)
        {
            return;
        }

        var plainCost = run.IsExplaining ? double.PositiveInfinity
            : Sample is null && MayBeCheap(byHand, Indexes) ? null
            : PlainCost();

        // A range on an index may cost anything from next to nothing to a scan. The smallest sample tells which.
        if (Sample is null && plainCost < double.PositiveInfinity && byHand.Cut?.Invoke() is { } cut
            && _table.In(cut).Any(LeadsIndex))
        {
            await _memory.DrawAsync(context, run, columns, plainCost: 0).ConfigureAwait(false);
            Adopt(_memory.Facts, run);
            if (Sample is null || !_memory.WantsSample(wanted))
            {
                return;
            }

            plainCost = PathFor(cut, Costs.Score).Cost;
        }

        await _memory.DrawAsync(context, run, columns, plainCost).ConfigureAwait(false);
        Adopt(_memory.Facts, run);
    }

    /// <summary>Whether one of the indexes serves a filter, or what a query by hand would go by.</summary>
    private bool MayBeCheap(HandWrittenQuery byHand, IReadOnlyList<StoredIndex> indexes) =>
        (byHand.Keys?.Invoke() ?? []).SelectMany(_table!.In)
            .Concat(Filters.SelectMany(clause => clause.Columns))
            .Any(column => indexes.Any(index => index.Columns[0] == column));

    /// <summary>
    /// Whether one of the model's indexes makes the cut cheap. A good planner sees to that. For any other, a range is
    /// counted, as far as it is narrow.
    /// </summary>
    private async ValueTask<bool> HasCheapRangeAsync(HandWrittenQuery byHand, QueryRun run)
    {
        var indexes = _table!.Table.ModelIndexes;
        var ranges = Clause.Split(byHand.Cut?.Invoke(), _table, Database)
            .Where(clause => indexes.Any(index => index.Columns[0] == clause.Column))
            .GroupBy(clause => clause.Column!, clause => clause.Test)
            .ToList();
        if (!Database.NeedsSteering || !_filters!.KeepsRootRows)
        {
            return !Database.NeedsSteering && ranges.Count > 0;
        }

        foreach (var range in ranges)
        {
            var entries = _filters.Rewritten(_ => null)
                .Where(_source.Item, Trees.AllOf([.. range]))
                .OrderBy(_source.Item, [new SortKey(_table.FirstIn(range.First()))])
                .Take(MostEntriesOfNarrow);
            if (await run.ExecuteAsync<int>(entries.Call("Count"), "measure a range").ConfigureAwait(false)
                < MostEntriesOfNarrow)
            {
                _narrowColumn = range.Key;
                return true;
            }
        }

        return false;
    }

    private void Adopt(TableFacts facts, QueryRun run)
    {
        _facts = facts;
        Sample = facts.Sample is { } sample
            ? new(sample, _table!, run.Kept(sample, static drawn => new SampleMasks(drawn.Count)))
            : null;
        HashSet<string>? read = ReadsWholeRows ? null : [.. ColumnsRead.Where(column => !IsInEveryIndex(column))];
        _finder = Sample is null ? null : new(Sample, facts.Rows!.Value, Costs, CanSieve, read);
    }

    private bool HasUnknownFilter() =>
        _filters!.HasOtherSteps || _filters.Written.Any(clause => clause.RowsIn(Sample!) is null);

    /// <summary>What scoring every filtered row takes; null if an index may make that very little.</summary>
    private double? PlainCost()
    {
        var unknown = Filters.Where(clause => Sample is null || clause.RowsIn(Sample) is null);
        if (_filters!.HasOtherSteps
            || unknown.Any(
                clause => clause.ReadsOtherRows || clause.Columns.Any(LeadsIndex)))
        {
            return null;
        }

        return Sample is not null ? PathFor(cut: null, Costs.Score).Cost
            : Rows * (Costs.Visit + (Filters.Count == 0 ? Costs.Score : 0));
    }

    /// <summary>Tries the filters that the sample cannot answer on the table's first rows.</summary>
    private async ValueTask ProbeAsync(DbContext context, QueryRun run)
    {
        // A transaction could lock those rows, so the filter is taken for a rare one.
        if (await run.SqlOf(context).IsInTransactionAsync().ConfigureAwait(false))
        {
            Sample = null;
            return;
        }

        var (root, key) = (_query.Root(), _table!.Table.Entity.FindPrimaryKey()!.Properties);
        var row = root.Row();
        var order = key.Select(part => new SortKey(Schema.Property(row, part)));
        var rows = _filters!.Rewritten(
            clause => clause.RowsIn(Sample!) is null ? clause.Test : null, root.OrderBy(row, order).Take(RowsProbed));
        var found = await run.ExecuteAsync<int>(rows.Call("Count"), "try the filter on a few rows")
            .ConfigureAwait(false);

        // So rare a filter is likely to have an index of its own, which the database knows and the sample does not.
        (ShareOfUnknown, Sample) = (0.5 * found / RowsProbed, found < FewestFoundByProbe ? null : Sample);
    }
}
