import { allow, regional } from '../terms';
import type { Service } from '../types';

const SEARCH = `DescribePlaceIndex GetPlace SearchPlaceIndexForPosition SearchPlaceIndexForSuggestions
  SearchPlaceIndexForText`;

export const location: Service = {
  kinds: [
    {
      type: 'AWS::Location::PlaceIndex',
      label: 'place index',
      returns: { Arn: 'Arn', Name: 'Ref' },
      arn: regional('geo', 'place-index/%{Name}'),
      nameProperty: 'IndexName',
      permissions: { Read: { means: 'search for places', statements: [allow('geo', SEARCH)] } },
    },
  ],
};
