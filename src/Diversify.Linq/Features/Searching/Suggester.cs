using Diversify.Linq.Text;

namespace Diversify.Linq.Searching;

/// <summary>Offers other texts than the typed one. Every word that it offers is in a row that passes the filters, spelt as it is there.</summary>
internal sealed class Suggester(TextMatcher matcher)
{
    private TextQuery Query => matcher.Rows.Query;

    /// <summary>The text with each unknown word replaced by its best form; null if none is.</summary>
    public async ValueTask<string?> CorrectAsync()
    {
        await matcher.SettleKnownAsync().ConfigureAwait(false);
        var (knowledge, corrections) = (Query.KnowledgeFrom(matcher.Finder.Forms), new Dictionary<string, string>());

        // An earlier word is started only together with the last, as "usb 3" starts USB3.0.
        bool IsDoubtful(int typed) => knowledge[typed] == Knowledge.Unknown || (knowledge[typed] == Knowledge.Started && typed == Query.Last?.Typed);
        foreach (var (typed, word) in Query.Words.Index().Where(word => IsDoubtful(word.Index)))
        {
            if (await FirstHeldAsync(FormsOf(typed, kind => kind.IsCorrection)).ConfigureAwait(false) is { } form)
            {
                corrections[word.Text] = await SpellAsync(form).ConfigureAwait(false);
            }
        }

        return Query.Corrected(corrections);
    }

    /// <summary>The text with its last word completed, those in the most rows first.</summary>
    public async ValueTask<IReadOnlyList<string>> CompleteAsync(int take)
    {
        var (texts, (typed, place)) = (new List<string>(), Query.Last!.Value);
        var forms = FormsOf(typed, kind => kind == FormKind.Same || kind == FormKind.Completion || kind == FormKind.MistypedCompletion);
        forms.RemoveAll(form => form.Links.Any(link => link.Kind == FormKind.Same && link.Typed != typed));

        // Muhle and muehle are both spelt Mühle, so twice as many may be needed.
        var counts = forms is [] ? [] : await matcher.CountCompletionsAsync(forms, Page.Saturated(2L * take)).ConfigureAwait(false);
        foreach (var (form, _) in counts.Where(count => count.Value > 0)
            .OrderByDescending(count => count.Value).ThenBy(count => count.Key.Word, StringComparer.Ordinal).TakeWhile(_ => texts.Count < take))
        {
            var text = Query.Text[..place.Start] + await SpellAsync(form).ConfigureAwait(false);
            texts.AddRange(texts.Contains(text) ? [] : [text]);
        }

        return texts;
    }

    /// <summary>Best first, with a completion as good as a typo. Only the start of a very long word is kept, so it cannot be offered.</summary>
    private List<WordForm> FormsOf(int typed, Func<FormKind, bool> isOfKind) => TextScorer.Ranked(matcher.Scorer.Forms[typed]
            .Where(link => !Word.IsShortened(link.Form.Word))
            .Where(link => link.Form.Is(typed, kind => isOfKind(kind) && kind.QualityIf(matcher.Scorer.Knowledge[typed]) > 0))
            .Select(link => (link.Form, link.Form.QualityFor(typed, Knowledge.Unknown))))
        .ConvertAll(link => link.Form);

    /// <summary>Any row with one of the better forms shortens the list, until none is left that a row holds.</summary>
    private async ValueTask<WordForm?> FirstHeldAsync(List<WordForm> forms)
    {
        WordForm? best = null;
        while (forms.Count > 0)
        {
            await matcher.ProbeAsync(forms).ConfigureAwait(false);
            var held = forms.FindIndex(form => form.IsHeld);
            (best, forms) = (held < 0 ? best : forms[held], forms[..Math.Max(held, 0)]);
        }

        return best;
    }

    private async ValueTask<string> SpellAsync(WordForm form)
    {
        matcher.CountSpellings(form);
        var commonest = form.Spellings.OrderByDescending(spelling => spelling.Rows).ThenBy(spelling => spelling.Word, StringComparer.Ordinal);
        return (await FirstHeldAsync([.. commonest]).ConfigureAwait(false) ?? form).Word;
    }
}
