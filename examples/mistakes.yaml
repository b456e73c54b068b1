Description: Three mistakes, which are reported together.
Transform: ConnectorMacro

Resources:
  WorkerRole:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument:
        Version: "2012-10-17"
        Statement:
          - { Effect: Allow, Principal: { Service: lambda.amazonaws.com }, Action: sts:AssumeRole }

  Worker:
    Type: AWS::Lambda::Function
    Connectors:
      Ordres: [Read]
      Jobs: [Sned]
    Properties:
      Role: !GetAtt WorkerRole.Arn
      Runtime: nodejs24.x
      Handler: index.handler
      Code: { ZipFile: "exports.handler = async () => {};" }

  Orders:
    Type: AWS::DynamoDB::Table
    Properties:
      BillingMode: PAY_PER_REQUEST
      AttributeDefinitions: [{ AttributeName: id, AttributeType: S }]
      KeySchema: [{ AttributeName: id, KeyType: HASH }]

  Jobs:
    Type: AWS::SQS::Queue
    Connectors:
      Placed: [Write]

  Placed:
    Type: AWS::SNS::Topic
