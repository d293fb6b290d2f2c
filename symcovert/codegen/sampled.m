% The steps of sampled.py, for standalone MATLAB.

function [t, x, weights, terms] = trapezoids(f, a, b, low, high, steps)
    t = linspace(low, high, steps + 1);
    u = sinh(t);
    if isinf(a) && isinf(b)
        [x, slope] = deal(sinh(u), cosh(u));
    elseif isinf(a) || isinf(b)
        [x, slope] = deal(choose(isinf(b), a + exp(u), b - exp(u)), exp(u));
    else
        gap = (b - a)./(1 + exp(abs(u)));
        [x, slope] = deal(choose(u < 0, a + gap, b - gap), gap./(1 + exp(-abs(u))));
    end
    weights = slope.*cosh(t)*(high - low)/steps;
    terms = weights.*f(x);
end

function [x, weights] = integral_rule(f, a, b, survey)
% Nodes and weights for the integral of f from a to b. The weights are NaN if they do not settle.
% A double-exponential map sees every scale. A survey then narrows the range to where f matters.
    if a == b
        [x, weights] = deal(zeros(1, 0));
        return
    elseif a > b
        [x, weights] = integral_rule(f, b, a, survey);
        weights = -weights;
        return
    end
    [low, high] = deal(-6, 6);
    for attempt = 1:12
        [t, ~, ~, terms] = trapezoids(f, a, b, low, high, survey);
        terms(~isfinite(terms)) = 0;
        large = find(abs(terms) > 1e-19*max(abs(terms)));
        if isempty(large)
            break
        end
        [low, high] = deal(t(max(large(1) - 1, 1)), t(min(large(end) + 1, survey + 1)));
        if large(end) - large(1) > 64
            surveyed = sum(terms);
            for steps = 4.^(4:choose(survey < 16384, 7, 9))
                [~, x, weights, terms] = trapezoids(f, a, b, low, high, steps);
                [change, bulk] = deal(abs(sum(terms) - 2*sum(terms(1:2:end))), sum(abs(terms)));
                if steps < survey  % a rule that is coarser than the survey may step over what the survey saw
                    change = larger(change, abs(sum(terms) - surveyed));
                end
                if change < 1e-13*bulk && abs(terms(1)) + abs(terms(end)) < 1e-17*bulk
                    return
                end
            end
            break
        end
    end
    [x, weights] = deal(NaN);
end

function [k, weights] = sum_rule(f, a, b, survey)
% The indices that matter to the sum of f from a to b, and weights of 1, or NaN if there are too many.
    k = NaN;
    if a == -Inf && ~isnan(b)
        k = [-sum_rule(@(k) f(-k), -min(b, 0), Inf, survey), sum_rule(f, 1, b, survey)];
    elseif a == floor(a) && b == floor(b) && b - a < 1e6
        k = a:b;
    elseif a == floor(a) && b == floor(b)
        % Terms may return after a gap, so the survey goes on far beyond those that are added.
        far = a + floor(2.^(7:512/survey:52));
        for count = survey*[1/4, 2, 16]
            seen = [a + (0:count - 1), far(far >= a + count)];
            seen = seen(seen <= b);
            sizes = abs(f(seen).*gradient(seen));
            sizes(isnan(sizes)) = 0;
            last = find(sizes > 1e-21*sum(sizes), 1, 'last');
            if ~isempty(last) && 2*last < count && sum(sizes) < Inf
                k = seen(1:last + 1);
                break
            end
        end
    end
    weights = 1 + 0*k;
end

function value = accumulate(rule, survey, f, varargin)
% The sum or integral of f(x, others) over x from a to b, at each point. The inputs are a, b and the others.
    value = each_point(@(g, a, b) weighted_sum(rule, survey, g, a, b), f, varargin);
end

function value = weighted_sum(rule, survey, f, a, b)
    [x, weights] = rule(f, a, b, survey);
    value = sum(weights.*f(x));
end

function value = multiply(f, varargin)
% The product of f(k, others) over k from a to b, at each point. The inputs are a, b and the others.
    value = each_point(@(g, a, b) prod(g(a:b).*ones(size(a:b))), f, varargin);
    value = choose(varargin{1} == floor(varargin{1}) & varargin{2} == floor(varargin{2}), value, NaN);
end

function value = each_point(combine, f, inputs)
    value = 0;
    for i = 1:numel(inputs)
        value = zeros(size(value + inputs{i}));
    end
    inputs = cellfun(@(x) x + value, inputs, 'UniformOutput', false);
    for i = 1:numel(value)
        here = cellfun(@(x) x(i), inputs, 'UniformOutput', false);
        value(i) = combine(@(x) f(x, here{3:end}), here{1}, here{2});
    end
end
