function reply = ask(request, query)
    % Puts a query to the curve that a request makes, and raises any failure.
    request.query = query;
    try
        reply = knotwork.internal.gateway(request);
    catch failure
        if ~isfile(fullfile(fileparts(mfilename('fullpath')), ['gateway.' mexext()]))
            error('knotwork:build', 'the MEX file of Knotwork is not built; run build_knotwork');
        end
        rethrow(failure);
    end
    if isfield(reply, 'thrown')
        rethrow(reply.thrown);
    elseif isfield(reply, 'status')
        error(['knotwork:' lower(strrep(reply.status, 'KW_ERR_', ''))], '%s', ...
              knotwork.internal.reword(reply.message, request));
    end
end
